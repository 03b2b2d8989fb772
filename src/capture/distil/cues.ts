// What English sentences are doing, told from their wording. Text in another language matches none
// of these, and is chosen by the names in it and by where it stands.

const INTERJECTION =
  /^(?:(?:ah|aha|oh|ok(?:ay)?|right|good(?: (?:catch|point|call|idea|question))?|great(?: (?:catch|point|idea))?|perfect|excellent|done|fixed|yes|yep|yeah|sure|exactly|agreed|got it|found it|i see(?: (?:it|the (?:issue|problem|bug)))?(?: now)?|now i (?:see|understand)(?: (?:it|the (?:issue|problem)))?|you(?:'re|’re| are) (?:absolutely )?(?:right|correct)|valid (?:point|feedback)|makes sense|interesting|so|also|and|but|now|next|then|finally|first|second|actually|however|for (?:item|issue) \d+)(?: ?[,.!:—–] ?| - |$)|(?:now|so|and|but|also) (?=\w))+/i;
const ANNOUNCEMENT =
  /^(?:let(?: me|'s|’s)|(?:i|we)(?:'ll|’ll| will| (?:also |just |still )?(?:need|have|want) to| should| can|(?:'m|’m| am) going to)|need to)(?: (?:also|now|just|first|then|simply|still|go ahead and|start by|try to))* /i;
const IN_PROGRESS = /^(?:i(?:'m|’m| am)|we(?:'re|’re| are))(?: (?:also|now|just|first))* (?=\w+ing\b)/i;
const LOOKING =
  /^(?:(?:re-?)?(?:read|check|look|run|verif|confirm|inspect|search|examin|explor|investigat|review|trac|commit|stag|poll|wait)\w*|see|view\w*|find\w*|understand|think|test(?:ing)? (?:it|this|that|the)|start\w*|continu\w*|proceed\w*|try\w*|do(?:ing)?|mov(?:e|ing) on|make sure|double-check\w*|summariz\w*|show|explain|ask|mark|push\w*|grep\w*|build|compile|get|know|be|take a|taking|going|at the|ready|finish\w*|wrap\w*|open\w*|pull\w*|gather\w*|us(?:e|ing) (?:the|a) \S+ (?:skill|tool|agent))\b/i;
const STATUS =
  /\b(?:tests?|suites?|lint(?:er|ing)?|build|checks?|ci|everything|all|it|that|code)\b[^.]{0,40}\b(?:pass(?:es|ed|ing)?|green|clean(?:ly)?|compiles?|succeed(?:s|ed))\b|\b(?:is|are|looks?) (?:now )?(?:complete|done|good|correct|fine|ready|in place)\W*$|^(?:here(?:'s|’s| is| are)|summary|committed|pushed|i (?:now )?(?:have|understand)|i(?:'ve|’ve) (?:got|finished)|looking at|waiting|the (?:next|last|final) (?:step|pass|commit))\b|\b(?:todo list|task list|diagnostics?|gopls|pre-existing|unrelated to|not related to|my (?:last |previous |earlier )?(?:edit|patch)|the edit|this commit|worktree is|working tree is|let me know|uncommitted)\b/i;
const CHAT =
  /\b(?:the user|user (?:wants|is|said|asked)|they (?:want|said|are asking)|you(?:'d|’d)? (?:want|like|prefer)|would you|should i|shall i|want me to|let me|i(?:'ll|’ll) (?:re)?(?:run|check|commit|verify))\b/i;
const DOUBT =
  /\b(?:maybe|perhaps|might|wait|hmm+|not sure|i wonder|probably|possibly|unless|i guess|could be|i think)\b/i;

const CAUSE =
  /\b(?:because|since|so(?: that)? (?:\w+|`[^`]+`)|otherwise|to (?:avoid|prevent|ensure|keep|allow|match|preserve|make|support|reduce|stop)|which (?:means|meant|caus\w+|would|made|makes|broke|breaks)|caus(?:es|ed|ing)|leads? to|results? in|due to|in order to|th(?:is|at) (?:avoids|prevents|ensures|keeps|means|way|allows|lets|preserves|makes|matches)|avoid(?:s|ing)|prevent(?:s|ing)|ensur(?:es|ing)|instead of|rather than|trade-?off|would)\b/i;
const DIAGNOSIS =
  /\b(?:(?:the|a|one) (?:\w+ )?(?:issue|problem|bug|cause|reason|catch|gap|failure)(?: here)?(?: (?:is|was)\b|:)|root cause|key insight)/i;
const FAULT =
  /\b(?:fail(?:s|ed|ing)|br(?:eaks|oke|oken)|crash\w*|panic\w*|hang(?:s|ing)|leak\w*|rac(?:e|y)|wrong(?:ly)?|incorrect(?:ly)?|missing|stale|slow|flaky|silently|never|duplicat\w+|redundant|unused|dead code|confusing|misleading|inconsistent|unnecessar\w+|lost|loses|lacks?|ignor(?:es|ed)|previously|currently|used to|too \w+|hard-?coded|outdated|(?:does|did|is|was|were|are|ca|could|wo)n(?:'|’)t|(?:does|did|is|was|were|are) not|cannot|no way|ha[sd] no)\b/i;
const CHANGE_VERBS =
  "add|remov|replac|renam|mov|extract|updat|chang|fix|implement|introduc|creat|refactor|simplif|switch|split|document|delet|drop|wir|mak|us|keep|convert|handl|reject|support|expos|guard|skip|cover|restor|rewrit|clarif|consolidat|enabl|disabl|allow|prevent|rais|reduc|cach|retr|validat|show|tighten|improv|migrat|revert|inlin|merg|pass|return|set|stor|preserv|ensur|log|writ|bump|put|clean|avoid|stop|limit|hid|print|display|mention|includ|sort|wrap|treat|thread|deduplicat|port|unif|standardiz|normaliz|align|correct|address|appl|defin|extend|turn";
const CHANGE = new RegExp(
  `^(?:i(?:'ve|’ve| have)? )?(?:(?:${CHANGE_VERBS})(?:e|es|s|y|ies|ied|ying|\\w?ed|\\w?ing)?|made|kept|rewrote|wrote) `,
  "i",
);
const DEMAND =
  /\b(?:must(?: not)?|(?:should|can|may)(?: never| not|n't|n’t)|(?:has|have|needs?) to (?:stay|remain|keep|work)|without (?:breaking|changing|touching))\b|^(?:please )?(?:do not|don't|don’t|never|always|make sure|keep|leave)\b/i;
const ALTERNATIVE =
  /\b(?:considered|ruled out|decided against|(?:i|we) rejected|not worth|overkill|too (?:heavy|complex|invasive|risky|fragile)|(?:i|we) (?:chose|opted) not|deliberately (?:did )?not|tried .{5,80}, but)\b|^(?:i|we)\b.*\b(?:instead of|rather than) \w+ing\b/i;
const REFERS_BACK =
  /^(?:it|its|it's|it’s|this|that|that's|that’s|these|those|they|both|which|same|the same|there|here)\b/i;

export function withoutInterjection(sentence: string): string {
  return sentence.replace(INTERJECTION, "");
}

/** "Now I'll add a guard" as "add a guard". Other sentences come back as they are. */
export function withoutAnnouncement(sentence: string): string {
  return sentence.replace(ANNOUNCEMENT, "").replace(IN_PROGRESS, "");
}

/** It tells of the conversation or of the work's progress, not of the code. */
export function isNarration(sentence: string): boolean {
  const rest = withoutAnnouncement(sentence);
  const looks = (rest !== sentence || /^\w+ing\b/.test(rest)) && LOOKING.test(rest);
  return looks || sentence.endsWith("?") || CHAT.test(rest) || (STATUS.test(sentence) && !DIAGNOSIS.test(sentence));
}

export const isDoubtful = (sentence: string): boolean => DOUBT.test(sentence);
export const givesCause = (sentence: string): boolean => CAUSE.test(sentence);
export const isDiagnosis = (sentence: string): boolean => DIAGNOSIS.test(sentence);
export const namesFault = (sentence: string): boolean => FAULT.test(sentence);
export const statesChange = (sentence: string): boolean => CHANGE.test(withoutAnnouncement(sentence));
export const isDemand = (sentence: string): boolean => DEMAND.test(sentence);
export const rejectsAlternative = (sentence: string): boolean => ALTERNATIVE.test(sentence);
export const refersBack = (sentence: string): boolean => REFERS_BACK.test(sentence);
