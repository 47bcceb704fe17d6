const CHANGE =
  /\b(?:instead|no longer|any ?more|now|nowadays|these days|moved|switched|swapped|changed|replaced|migrated|took over|gave up|stopped|updated|rescheduled|postponed|increased|decreased|raised|reduced|extended|jetzt|statt|nicht mehr|désormais|maintenant|ahora|ya no)\b|теперь|вместо|больше не|改为|改成|不再|现在|変更|になった/i;
/** Words that often go with a change, but also stand in much else. */
const HINT =
  /\b(?:actually|new|latest|recently|already|additional|added|adjusted|revised|improved|reached|dropped|risen|grown)\b/i;

/** Whether a statement, in a note or a memory, itself says that something has changed. */
export function tellsOfChange(statement: string): boolean {
  return CHANGE.test(statement);
}

export function hintsAtChange(statement: string): boolean {
  return HINT.test(statement);
}
