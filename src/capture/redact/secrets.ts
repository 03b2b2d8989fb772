import { scannerSpans } from "./scanner.ts";
import { type Span, spansOf } from "./spans.ts";

/** Tokens with a known shape that the scanner lacks, or knows at one exact length only. */
const KNOWN_SHAPES = new RegExp(
  `(?<![A-Za-z\\d])(?:${[
    /(?:gh[pousr]_|github_pat_|npm_|hf_|gsk_|r8_|sbp_|whsec_|[sr]k_(?:live|test)_|do[por]_v1_|sntry[su]_)\w{20,}/,
    /(?:sk|xai|pplx|pypi|tvly|gl(?:pat|rt|dt|ptt)|GOCSPX|xox[a-z]|dckr_pat|AGE-SECRET-KEY)[-_](?=[\w-]*[\dA-Z])[\w-]{20,}/,
    /AIza[\w-]{30,}|(?:AKIA|ASIA)[A-Z\d]{16}\b|(?:ya29|hv[sb])\.[\w.-]{24,}|SG\.[\w-]{16,}\.[\w-]{16,}/,
    /eyJ[\w-]{8,}\.eyJ[\w-]{8,}\.[\w-]*|\d{8,10}:AA[\w-]{30,}|(?:SK|dapi|key-)[\da-f]{32}\b/,
  ]
    .map(({ source }) => source)
    .join("|")})`,
  "g",
);
const PRIVATE_KEY =
  /-----BEGIN[ A-Z]*PRIVATE KEY[ A-Z]*-----(?:[\s\S]{0,12000}?-----END[ A-Z]*-----|(?:(?:\s|\\n)+[\w+/=]{16,})+)/g;
/** Whoever has the link can post, or read the conversation. */
const PRIVATE_LINK =
  /https?:\/\/(?:hooks\.slack\.com\/\w+|discord(?:app)?\.com\/api\/webhooks|claude\.ai\/(?:code|chat|share)|chat(?:gpt|\.openai)\.com\/(?:c|s|share|codex\/tasks)|(?:opencode|opncd)\.ai\/s(?:hare)?|gemini\.google\.com\/(?:app|share)|cursor\.com\/(?:agents|s))[/?][^\s)>`'"]+/g;
const URL_PASSWORD = /:\/\/[^\s/:@]{0,100}:([^\s/]{1,200})(?=@[\w[])/g;

const SECRET_WORD = /pass|pwd|secret|token|key|credential|auth|bearer|cookie|sig=|curl /i;
const NAMES_SECRET =
  /(?:secret|token|credentials?|(?:api|access|secret|private|account|auth|signing|encryption|license|master)[ _-]?key|[?&](?:sig|key)|cookie)(?:[_-]?(?:key|base|value))?["'`*]{0,2}(?: ?(?::?=>?|:) ?| is:? | )["'`]?([\w+/=.~%$!#@^*-]{8,400}\(?)/gi;
const NAMES_PASSWORD =
  /(?:passw(?:or)?d|passphrase|[_-]pass|[_-]pwd|;pwd)["'`*]{0,2}(?: ?(?::?=>?|:) ?| is:? | to | )["'`]?([^\s"'`,;]{6,200})/gi;
const SETS_PASSWORD =
  /(?:(?:PASSW(?:OR)?D|_PASS|SECRET)=["']?|[Pp]assw(?:or)?d["']? ?[:=] ?["']|--password=["']?|curl [^\n]{0,200}?-u ["']?[\w.@-]+:)([^\s"'`,;]{4,200})/g;
const CREDENTIAL = /\b(?:Bearer|Basic) +([\w+/=.~-]{12,})/g;

const PLACEHOLDER =
  /^[$<{[%*(&]|\.\.\.|…|\*\*\*|xxxx|^(?:your|my|the)[_-]|example|placeholder|redacted|^(?:pass(?:word)?|pwd|secret|token|null|none|true|false)$/i;
/** A call, a member or a path. */
const CODE = /[([]|^[.~]?\/[\w.-]+\/|^[A-Za-z_]\w*(?:\.[A-Za-z_][a-zA-Z_]*\d{0,3})+\.?$/;
const PIECE = /[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+/g;

/** Secrets known by their shape or by the name that they are given. Randomness alone is never a reason. */
export function secretSpans(text: string): Span[] {
  const spans: Span[] = [];
  if (/[\w-]{20}/.test(text)) spans.push(...spansOf(text, KNOWN_SHAPES));
  if (mayHoldToken(text)) spans.push(...scannerSpans(text));
  if (text.includes("-----BEGIN")) spans.push(...spansOf(text, PRIVATE_KEY));
  if (text.includes("://")) spans.push(...spansOf(text, PRIVATE_LINK), ...spansOf(text, URL_PASSWORD, isLiteral));
  if (SECRET_WORD.test(text)) spans.push(...namedSecrets(text));
  return spans;
}

function namedSecrets(text: string): Span[] {
  const isRandom = (value: string): boolean => isLiteral(value) && /\d|[a-z][A-Z]{2}/.test(value) && !isWords(value);
  const isPassword = (value: string): boolean =>
    isLiteral(value) && /[A-Za-z]/.test(value) && /\d|\w[!@#$%^*]/.test(value);
  const has = (word: RegExp): boolean => word.test(text);
  return [
    ...(has(/[\w+/=.~%$!#@^*-]{7}\d|\d[\w+/=.~%$!#@^*-]{7}|[a-z][A-Z]{2}/)
      ? spansOf(text, NAMES_SECRET, isRandom)
      : []),
    ...(has(/passw|passph|[_-]pass\b|pwd/i) ? spansOf(text, NAMES_PASSWORD, isPassword) : []),
    ...(has(/assw|ASS|SECRET=|curl /) ? spansOf(text, SETS_PASSWORD, isLiteral) : []),
    ...(has(/Bearer |Basic /) ? spansOf(text, CREDENTIAL, (value) => isLiteral(value) && !isWords(value)) : []),
  ];
}

function isLiteral(value: string): boolean {
  return !PLACEHOLDER.test(value) && !CODE.test(value);
}

/** A name such as `oauth2-client` or `parseV2Response`. Random text falls into much shorter pieces, without vowels. */
function isWords(value: string): boolean {
  const pieces = value.match(PIECE) ?? [];
  const words = pieces.filter((piece) => piece.length > 2 && /[aeiouyAEIOU]|^[A-Z]+$/.test(piece));
  const length = (some: string[]): number => some.join("").length;
  return length(words) >= length(pieces) * 0.7 && length(pieces) >= pieces.length * 3.2;
}

/** True of any text with a generated token in it, and of little else. It spares most commits the scanner. */
function mayHoldToken(text: string): boolean {
  for (const { 0: run, index } of text.matchAll(/[A-Za-z\d]{12,}/g)) {
    const isHash = /^[\da-f]+$/.test(run) && (run.length === 12 || !/[_-]/.test(text[index - 1] ?? ""));
    if (!isHash && (/^[A-Z\d]{20}/.test(run) || (/\d|[A-Z]{2}/.test(run) && !isWords(run)))) return true;
  }
  return text.includes("xox");
}
