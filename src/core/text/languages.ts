type Latin = 'en' | 'de' | 'fr' | 'es' | 'it' | 'pt' | 'nl';
/** `other` is any language in another script. Its Latin words are read as English, and Cyrillic ones everywhere as Russian. */
export type Language = Latin | 'other';

/** Frequent words that are rare in the other languages here. */
const MARKERS: Record<Latin, string> = {
  en: 'the and with that this you are for was have from of to',
  de: 'und der die das ist nicht mit für ein eine einen auf den dem sie wird werden ich auch oder zu von wir im',
  fr: 'les est une pour dans avec vous pas sur qui et du au nous sont cette aux je',
  es: 'el los las y es pero más también muy puede hay cuando sus fue',
  it: 'il che di è gli della per sono non più anche questo nel alla',
  pt: 'não uma são você com em ao mais também é foi pelo muito',
  nl: 'het een van niet voor zijn ook dat wordt naar ik maar deze',
};
const LANGUAGE_OF = new Map(
  Object.entries(MARKERS).flatMap(([language, words]) => words.split(' ').map((word) => [word, language as Language])),
);
const MARKER = new RegExp(` (?:${[...LANGUAGE_OF.keys()].join('|')})(?= )`, 'g');
const FOREIGN_MARKER = new RegExp(
  ` (?:${[...LANGUAGE_OF].flatMap(([word, language]) => (language === 'en' ? [] : word)).join('|')}) `,
);
const OTHER_SCRIPT = /[\u0370-\u1dff\u3040-\ud7ff]+/g;
const SAMPLE = 2000;

/** The language whose stemmer suits a text; English when nothing speaks for another. */
export function languageOf(text: string): Language {
  const sample = text.slice(0, SAMPLE);
  if (sample.replace(OTHER_SCRIPT, '').length < sample.length * 0.85) return 'other';
  if (!FOREIGN_MARKER.test(sample)) return 'en';
  const votes = new Map<Language, number>([['en', 0.5]]);
  for (const word of sample.match(MARKER) ?? []) {
    const language = LANGUAGE_OF.get(word.slice(1)) ?? 'en';
    votes.set(language, (votes.get(language) ?? 0) + 1);
  }
  return [...votes].reduce((best, next) => (next[1] > best[1] ? next : best))[0];
}

/** Words that carry a question's grammar and not its subject, as `foldWord` leaves them. They are still indexed. */
const FUNCTION_WORDS: Record<Latin | 'ru', string> = {
  en: `a about after again all also am an and any are as at be because been before being between both but by can cant
    could did didnt do does doesnt doing done dont during each for from had has have having he her here hers herself him
    himself his how i if in into is isnt it its itself just many may me might more most much must my myself no nor not
    of on once only or other our ours over own same shall she should so some such than that the their theirs them
    themselves then there these they this those through to too under until us very was wasnt we were what when where
    whether which while who whom whose why will with wont would you your yours up out off ok okay please thanks yes`,
  de: `aber als am an auch auf aus bei bin bis da damit dann das dass dein deine deinem deinen deiner dem den der des dich
    die dies diese diesem diesen dieser dieses dir du durch ein eine einem einen einer eines er es fur habe haben hat
    hatte ich ihr ihre ihrem ihren ihrer im in ist kann kannst konnen man mein meine meinem meinen meiner mich mir mit
    nach nicht noch nur ob oder sein seine sich sie sind so uber um und uns unser unsere vom von vor wann war warum was
    welche welcher welches wenn wer werden wie wir wird wo wurde zu zum zur`,
  fr: `a au aux avec ce ces cette comment d dans de des du elle en est et il ils j je l la le les leur ma mes mon ne nous on
    ou par pas pour pourquoi qu quand que quel quelle qui quoi sa se ses son sont sur un une vous`,
  es: `a al como con cual cuando de del donde el ella en es esta este fue ha la las le lo los me mi no o para pero por que
    quien se son su sus un una y yo`,
  it: `a al alla che chi come con cosa da dei del della di dove e gli ha i il in io l la le lo mi nel non o per perche
    quale quando questo si sono su un una`,
  pt: `a ao as com como da das de do dos e ela ele em eu foi meu na nao no o onde os ou para por qual quando que quem sao
    se seu sua um uma`,
  nl: `aan als bij dat de deze die dit een en er heb heeft het hoe ik in is je maar met mijn naar niet of om ook op te van
    voor waar waarom wanneer was wat welke wie wordt zijn`,
  ru: `а без бы был была были было быть в вам вас ваш ваши ваших во вы где да для до его ее если есть же за зачем и из или
    их к как какая какие какой когда кто ли мне мной мои мой можно моя мы на не нет но о об он она они от по почему при
    с свои своих со так также то у уже чем что чтобы эта эти это этот я`,
};
const STOP_WORDS = new Map(
  Object.entries(FUNCTION_WORDS).map(([language, words]) => [language, new Set(words.split(/\s+/))]),
);

export function isStopWord(word: string, language: Language = 'en'): boolean {
  return [language, 'ru'].some((name) => STOP_WORDS.get(name)?.has(word));
}

/** Which of `languages` a query is in. It is too short for markers, so all function words vote; ties go to the first. */
export function languageAmong(words: readonly string[], languages: readonly Language[]): Language {
  const votes = (language: Language): number => words.filter((word) => isStopWord(word, language)).length;
  return [...languages, 'en' as const].reduce((best, next) => (votes(next) > votes(best) ? next : best));
}
