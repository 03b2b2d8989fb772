/** English words that say nothing of a subject. They are neither stored nor searched for, except within a phrase. */
export const COMMON_WORDS: ReadonlySet<string> = new Set(
  `a about actually again also am an and any are aren as at be because been being both but by can cannot could couldn did
  didn do does doesn doing don done each else even for from had has hasn have having he her here him his how however i if
  im in into is isn it its itself just let lets ll maybe me might more most much must my no nor not now of ok okay on or
  other our ours please re really shall she should shouldn so some such sure than thank thanks that the their them then
  there these they think this those though thus to too us ve very want was wasn we well were what when where whether
  which while who whom whose why will with won would wouldn yeah yes yet you your`.split(/\s+/),
);
