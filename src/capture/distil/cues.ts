// What English sentences are doing, told from their wording. Text in another language matches none
// of these, and is chosen by the names in it and by where it stands. The patterns are for folded text.

const INTERJECTION =
  /^(?:(?:ah|aha|oh|ok(?:ay)?|right|good(?: (?:catch|point|call|idea|question))?|great(?: (?:catch|point|idea))?|perfect|excellent|done|fixed|yes|yep|yeah|sure|exactly|absolutely|simple enough|agreed|got it|found it|i see(?: (?:it|the (?:issue|problem|bug)))?(?: now)?|now i (?:see|understand)(?: (?:it|the (?:issue|problem)))?|you(?:'re| are) (?:absolutely )?(?:right|correct)|valid (?:point|feedback)|makes sense|interesting|so|also|and|but|now|next|then|finally|first|second|actually|however|similarly|additionally|for (?:item|issue) \d+)(?: ?(?:[,!:~]|\.(?!\w)) ?| - |$)|(?:now(?! that)|so(?! that)|ok(?:ay)?(?= so)|and|but|also|then|first(?= i)|next(?= i)) (?=[\w`]))+/;
const ANNOUNCEMENT =
  /^(?:let(?: me|'s)|(?:i|we)(?:'ll| will| (?:also |just |still )?(?:need|have|want) to| should| can|(?:'m| am) going to)|need to)(?! n(?:ot|ever)\b)(?: (?:also|now|just|first|then|simply|still|go ahead and|start by|try to))* /;
const IN_PROGRESS = /^(?:i(?:'m| am)|we(?:'re| are))(?: (?:also|now|just|first))* (?=\w+ing\b)/;
const LOOKING =
  /^(?:quickly |just )?(?:(?:re-?)?(?:read|check|look|run|verif|confirm|inspect|search|examin|explor|investigat|review|trac|commit|amend|rebas|stag|poll|wait)\w*|see|view\w*|find\w*|understand|think|test(?:ing)? (?:it|this|that|the)|start\w*|continu\w*|proceed\w*|try\w*|do(?:ing)?|mov(?:e|ing) on|make sure|double-check\w*|summariz\w*|show|explain|ask|mark|push\w*|grep\w*|build|compile|get|know|be|take a|taking|going|at the|ready|finish\w*|wrap\w*|open\w*|pull\w*|fetch(?:ing)? the (?:pr|review|latest)|gather\w*|us(?:e|ing) (?:the|a) \S+ (?:skill|tool|agent))\b/;
const STATUS =
  /\b(?:tests?|suites?|lint(?:er|ing)?|build|checks?|ci|everything|all|it|that|code)\b[^.]{0,40}\b(?:pass(?:es|ed|ing)?|green|clean(?:ly)?|compiles?|succeed(?:s|ed))\b|\b(?:is|are|looks?) (?:now )?(?:complete|done|good|correct|fine|ready|in place)\W*$|^(?:here(?:'s| is| are)|summary|committed|pushed|verified|before i|run the|write the failing|formatting and|i (?:now )?(?:have|understand)|i've (?:got|finished)|ready (?:to|for)|goal acknowledged|looking at|i see (?:the|two|that there)|on to|re-?run|waiting|skipping(?=:| false)|work out|the (?:next|last|final) (?:step|pass|commit))\b|\b(?:todo list|task list|diagnostics?|gopls|pre-existing|unrelated to|not related to|my (?:last |previous |earlier )?(?:edit|patch|change)|the edit|this commit|(?:i'm|and|then|before) committing|splitting the commits|i hit an?|so far|no outstanding|later we can|change set|worktree is|working tree is|let me know|uncommitted|index.lock|(?:is|are) staged|(?:stale|index) lock is|the commit|(?:pr|pull request) created|replacements? worked|the fix worked|works end-to-end|(?:than|to|i'll) amend|after (?:the )?edit|(?:comments|issues|findings|items|suggestions) (?:have been|are|were)(?: now| all)? (?:addressed|fixed|resolved|applied)(?=\W*$| and verified)|diff is (?:tight|small|clean|focused)|sub-?agent to|edits? (?:failed|didn't (?:apply|match))|(?:read|modified) (?:much earlier|since read)|(?:removed|reverted|modified) by the (?:linter|formatter)|hook (?:blocked|interrupt\w+))\b|^(?:(?:writing|applying|editing|making|patching|spinning|moving (?:on )?to)\b[^:,]*(?: now\b|$)|for now,|scope is clean)/;
const ALL_WELL =
  /^(?:the |all )?(?:build|lint|tests?|ci|(?:\w+ )?suite) (?:is |are )?(?:clean|green|pass(?:es|ing)?)\b/;
const CHAT =
  /\b(?:(?<!(?:if|when|but|once|after|before|until|unless|whether|tells?|shows?|warns?|gives?) )the user|user (?:wants|is|said|asked)|they (?:want|said|are asking)|you(?:'d)? (?:want|like|prefer)|would you|should i|shall i|want me to|let me|you (?:may|might|can now)|my (?:tests?|fix|change|code)|so i can|i'm (?:checking|looking)|i can (?:safely |just )?\w+|(?:grep|search) results|(?:read|look)s? fine|i'll (?:re)?(?:run|check|commit|verify))\b/;
const DOUBT =
  /\b(?:maybe|perhaps|might|wait|hmm+|not sure|i wonder|probably|possibly|plausible|unless|i guess|could be|may (?:not )?be|likely|looks like|seems?|i think|alternatively|(?:i|we) could|doesn't make sense|should (?:fix|work|do it))\b|^no, /;

const CAUSE =
  /\b(?:because|since|so(?: that)? (?:\w+|`[^`]+`)|otherwise|to (?:avoid|prevent|ensure|keep|allow|match|preserve|make|support|reduce|stop)|which (?:means|meant|caus\w+|would|made|makes|broke|breaks)|caus(?:es|ed|ing)|leads? to|results? in|due to|in order to|th(?:is|at) (?:avoids|prevents|ensures|keeps|means|way|allows|lets|preserves|makes|matches)|avoid(?:s|ing)|prevent(?:s|ing)|ensur(?:es|ing)|instead of|rather than|trade-?off|would)\b/;
const DIAGNOSIS =
  /\b(?:(?:the|a|one) (?:\w+ )?(?:issue|problem|bug|cause|reason|catch|gap|failure|weakness)(?: here)?(?: (?:is|was)\b|:)|root cause|key insight)/;
const FAULT =
  /\b(?:fail(?:s|ed|ing)?|br(?:eaks|oke|oken)|crash\w*|panic\w*|hang(?:s|ing)|leak\w*|rac(?:e|y)|wrong(?:ly)?|incorrect(?:ly)?|missing|stale|slow|flaky|silently|never|duplicat\w+|redundant|unused|dead code|confusing|misleading|inconsistent|unnecessar\w+|lost|loses|lacks?|ignor(?:es|ed)|previously|currently|used to|too \w+|hard-?code[ds]|outdated|(?:does|did|is|was|were|are|ca|could|wo)n't|(?:does|did|is|was|were|are) not|cannot|no way|ha[sd] no|(?:show|report|throw|giv)\w* (?:an? )?(?:error|warning)s?|but .* expects)\b/;
const CHANGE_VERBS =
  "add|remov|replac|renam|mov|extract|updat|chang|fix|implement|introduc|creat|refactor|simplif|switch|split|document|delet|drop|wir|mak|us|keep|convert|handl|reject|support|expos|guard|skip|cover|restor|rewrit|clarif|consolidat|enabl|disabl|allow|prevent|rais|reduc|cach|retr|validat|show|tighten|improv|migrat|revert|inlin|merg|pass|return|set|stor|preserv|ensur|log|writ|bump|put|clean|avoid|stop|limit|hid|print|display|mention|includ|sort|wrap|treat|thread|deduplicat|port|unif|standardiz|normaliz|align|correct|address|appl|defin|extend|turn|strip|filter|determin|stabiliz|warn|lock|record|pars|resolv|detect|redact|combin|propagat|rout|reus|redesign|distinguish|enhanc|strengthen|generat|promot|increas|decreas|widen|narrow|lower|shorten|adjust|restructur|reorder|swap|upgrad|pin";
const CHANGE = new RegExp(
  `^(?:i(?:'ve| have)? )?(?:(?:${CHANGE_VERBS})(?:e|es|s|y|ies|ied|ying|\\w?ed|\\w?ing)?|made|kept|rewrote|wrote) (?!(?<=ed )(?:in|by) [a-z])`,
);
/** No list has every verb. A word before "the" is one, unless it is of grammar or only asks for a look. */
const COMMAND =
  /^(?!(?:in|on|at|of|to|for|from|with|by|about|after|before|during|without|into|over|under|inside|if|when|while|since|because|once|and|but|or|so|now|then|also|not|only|even|both|all|just|like|maybe|why|how|what|where|are|were|do|did|have|had|can|could|should|would|will|check|read|run|see|find|review|commit|push|open|try|give|take|get|compare|explain|consider|propose|suggest|investigate|test|follow|continue|\w+(?:ly|ed|ing|s)) )[a-z]{3,} (?:the|an?|all|every|each|our) /;
const DEMAND =
  /\b(?:must(?: not)?|(?:should|can|may)(?: never| not|n't)|(?:has|have|needs?) to (?:stay|remain|keep|work)|without (?:breaking|changing|touching))\b|^(?:please )?(?:do not|don't|never|always|make sure|keep|leave)\b/;
const ALTERNATIVE =
  /\b(?:(?:i|we) (?:also )?considered|considered \w+ing|ruled out|decided against|(?:i|we) rejected|not worth|overkill|too (?:heavy|complex|invasive|risky|fragile)|(?:i|we) (?:chose|opted) not|deliberately (?:did )?not|tried .{5,80}, but)\b/;
const IN_PLACE_OF = /^(?:i|we)\b.*?\b(?:instead of|rather than) (?!string|nothing|\w+ (?:it|them)\b)(?=\w+ing )/;
const PROPOSAL =
  /\b(?:want me to|should i|shall i|would you like|if you want|recommend\w*|suggest\w*|i(?:'d| would)|next (?:\w+ ){0,3}(?:steps?|is|would be))\b/;
const CHOICE = /\b(?:options?|approach(?:es)?|alternatives?|ways)\b/;
const PROCEDURAL =
  /^\W*(?:(?:ok|yes|now|please|can you|let'?s|and|then)\W+)*(?:(?:commit|push|continue|go on|done|hang ?on|(?:just )?keep going|run|rebase|fetch|look at|check|review)\b|\/\S+$)/;
const TENTATIVE = /^(?:\w+ )?(?:(?:i|we|you) (?:can|could|might)|one (?:option|way)|maybe|at first)\b/;
const RULED_OUT = /^(?:i (?:don't|do not) think|(?:at first )?i thought) /;
const OBJECTION = /^(?:however|but|unfortunately)\b/;
const RETRACTION = /^(?:(?:actually|wait),? no|no(?=[.!]|, (?:don't|just|wait)|$)|scratch that|never mind)\b/;
const CHORE =
  /\b(?:rebase (?:our|the|this|onto|on)|update (?:\w+ ){0,2}from (?:\w+ ){0,2}(?:branch|main)|do a rebase|(?:create|file|open|write)(?: me)? an? (?:\w+ )?(?:issue|ticket|pr)|(?:is|was) (?:this|it|that) (?:all )?commit\w+|pr is merged|(?:get|go) back to|(?:do|make) (?:\w+ )?commits|(?:from|out of) the commit)\b/;
const ERRAND =
  /\b(?:(?:create|file|open|write)(?: me)? (?:an?|the) (?:\w+ )?(?:issue|ticket)\b|(?:give|generate) me an? .{0,30}\b(?:description|summary|blurb|command)\b|as an? (?:\w+ )?comment\b|^update from .{0,20}branch|empty commit|(?:we|you) not commit)/;
/** The verb forms of a report or of a description, which a request does not use. */
const NOT_IMPERATIVE = /^\w+(?:ed|ing|[^s]s)\b/;
const OBSTACLE =
  /\b(?:tests? (?:failure|fail\w*|is failing|are failing)|failing tests?|the failures?|compil\w+ (?:error|issue)s?|lint\w* (?:error|issue|complain)\w*|(?:unused|missing) imports?)\b/;
/** What a test run should show, or did. */
const TEST_OUTCOME = /^expected(?: \w+)?:|\b(?:fail|pass)\w* as expected\b/;
const WISH = /\b(?:i'd like|i (?:want|would like)|let's|(?:can|could) (?:you|we)|we (?:should|need to))\b/;
const REFERS_BACK =
  /^(?:it|its|it's|this|that|that's|these|those|they|both|which|same|the same|there|here|instead,)(?!\w)/;

const folded = new Map<string, string>();

/**
 * The sentence in lower-case ASCII of the same length, with `~` for a dash. V8 compiles a pattern
 * anew for wide text, and slowly when it ignores case, and that was most of the time spent here.
 */
export function fold(sentence: string): string {
  let plain = folded.get(sentence);
  if (plain === undefined) {
    const ascii = sentence.replace(/[^\0-\x7f]/g, (char) => (char === "’" ? "'" : "—–".includes(char) ? "~" : "_"));
    plain = Buffer.from(ascii, "latin1").toString("latin1").toLowerCase();
    if (folded.size > 20_000) folded.clear();
    folded.set(sentence, plain);
  }
  return plain;
}

/** The sentence from where `opening`, a pattern for the start of folded text, ends. */
export function after(opening: RegExp, sentence: string): string {
  return sentence.slice(opening.exec(fold(sentence))?.[0].length ?? 0);
}

export function withoutInterjection(sentence: string): string {
  return after(INTERJECTION, sentence);
}

/** "Now I'll add a guard" as "add a guard". Other sentences come back as they are. */
export function withoutAnnouncement(sentence: string): string {
  return after(IN_PROGRESS, after(ANNOUNCEMENT, sentence));
}

/** It tells of the conversation or of the work's progress, not of the code. */
export function isNarration(sentence: string): boolean {
  const [whole, rest] = [fold(sentence), fold(withoutAnnouncement(sentence))];
  const looks = (rest !== whole || /^\w+ing\b/.test(rest)) && LOOKING.test(rest);
  const reports = TEST_OUTCOME.test(whole) || (STATUS.test(whole) && !DIAGNOSIS.test(whole));
  return looks || reports || whole.endsWith("?") || CHAT.test(rest);
}

/** All is well, which is no reason for anything. */
export const reportsStatus = (sentence: string): boolean => ALL_WELL.test(fold(sentence));
export const isDoubtful = (sentence: string): boolean => DOUBT.test(fold(sentence));
export const givesCause = (sentence: string): boolean => CAUSE.test(fold(sentence));
export const isDiagnosis = (sentence: string): boolean => DIAGNOSIS.test(fold(sentence));
export const namesFault = (sentence: string): boolean => FAULT.test(fold(sentence));
export const statesChange = (sentence: string): boolean => CHANGE.test(fold(withoutAnnouncement(sentence)));
export const isDemand = (sentence: string): boolean => DEMAND.test(fold(sentence));
export const rejectsAlternative = (sentence: string): boolean =>
  ALTERNATIVE.test(fold(sentence).replace(/"[^"]*"|`[^`]*`/g, ""));
export const refersBack = (sentence: string): boolean => REFERS_BACK.test(fold(sentence));
export const namesObstacle = (sentence: string): boolean => OBSTACLE.test(fold(sentence));
export const statesWish = (sentence: string): boolean => WISH.test(fold(sentence));
export const isProposal = (sentence: string): boolean => PROPOSAL.test(fold(sentence));
export const offersChoice = (sentence: string): boolean => CHOICE.test(fold(sentence));
/** It steers the work and says nothing of the code. */
export const isProcedural = (sentence: string): boolean => PROCEDURAL.test(fold(sentence));
export const isRuledOut = (sentence: string): boolean => RULED_OUT.test(fold(sentence));
/** Whether the sentence after it withdraws it. */
export const isTakenBack = (sentence: string, next: string): boolean =>
  RETRACTION.test(fold(next)) || (OBJECTION.test(fold(next)) && TENTATIVE.test(fold(sentence)));
/** It is about branches, commits and tickets. */
export const isChore = (sentence: string): boolean => CHORE.test(fold(sentence));
/** It asks for something that is written outside the repository. */
export const isErrand = (sentence: string): boolean => ERRAND.test(fold(sentence));
export const asksForChange = (sentence: string): boolean =>
  statesChange(sentence) ? !NOT_IMPERATIVE.test(fold(withoutAnnouncement(sentence))) : COMMAND.test(fold(sentence));

/** "keeping a second cache" from "I reuse the pool rather than keeping a second cache, which…". */
export function passedOver(sentence: string): string | undefined {
  const rest = after(IN_PLACE_OF, sentence);
  // After "now", it is what the code did before.
  const isFormer = /\bnow\b/.test(sentence.slice(0, sentence.length - rest.length));
  return rest === sentence || isFormer ? undefined : rest.split(/[,;] | so | because | [—–-] /)[0];
}
