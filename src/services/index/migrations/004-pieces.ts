const joined = (column: string, separator: string): string =>
  `(SELECT coalesce(group_concat(value, ${separator}), '') FROM
    (SELECT value FROM pieces WHERE file_id = r.file_id AND field = '${column}' ORDER BY part))`;
const text = (column: string, separator: string): string =>
  `iif(in_pieces, ${joined(column, separator)}, ${column}) AS ${column}`;
const list = (column: string): string =>
  `iif(in_pieces, '[' || ${joined(column, "','")} || ']', ${column}) AS ${column}`;

/**
 * A large note's long columns are kept in pieces, so that an edit writes only those that it changes. `texts` and
 * `passages` become views that put them together. The triggers serve an older Palace that has the file open.
 */
export const pieces = `
ALTER TABLE texts RENAME TO text_rows;
ALTER TABLE passages RENAME TO passage_rows;
ALTER TABLE text_rows ADD COLUMN in_pieces INTEGER NOT NULL DEFAULT 0;
ALTER TABLE passage_rows ADD COLUMN in_pieces INTEGER NOT NULL DEFAULT 0;
CREATE TABLE pieces (
  file_id INTEGER NOT NULL, field TEXT NOT NULL, part INTEGER NOT NULL, hash TEXT NOT NULL, value TEXT NOT NULL,
  PRIMARY KEY (file_id, field, part));

CREATE VIEW texts AS SELECT file_id, body_start, tasks, ${text('text', "''")}, ${list('fields')}, ${list('items')} FROM text_rows r;
CREATE VIEW passages AS SELECT file_id, key, language, ${list('places')}, ${text('terms', 'char(10)')}, ${list('contexts')} FROM passage_rows r;

CREATE TRIGGER texts_insert INSTEAD OF INSERT ON texts BEGIN
  INSERT INTO text_rows VALUES (new.file_id, new.body_start, new.tasks, new.text, new.fields, new.items, 0); END;
CREATE TRIGGER passages_insert INSTEAD OF INSERT ON passages BEGIN
  INSERT INTO passage_rows VALUES (new.file_id, new.key, new.language, new.places, new.terms, new.contexts, 0); END;
CREATE TRIGGER texts_delete INSTEAD OF DELETE ON texts BEGIN
  DELETE FROM text_rows WHERE file_id = old.file_id;
  DELETE FROM pieces WHERE file_id = old.file_id AND field IN ('text', 'fields', 'items'); END;
CREATE TRIGGER passages_delete INSTEAD OF DELETE ON passages BEGIN
  DELETE FROM passage_rows WHERE file_id = old.file_id;
  DELETE FROM pieces WHERE file_id = old.file_id AND field IN ('places', 'terms', 'contexts'); END;
`;
