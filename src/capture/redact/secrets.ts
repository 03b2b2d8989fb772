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
/** A slash after digits ends a port. */
const URL_PASSWORD = /:\/\/[^\s/:@]{0,100}:(?!\d+\/)(\S{1,200})(?=@[\w[])/g;
const URL_TOKEN = /:\/\/([\w-]{16,200})(?=@[\w[])/g;
const CREDENTIAL = /\b(?:Bearer|Basic) +([\w+/=.~-]{12,})/g;

/** What stands between a name and its value in settings, JSON, XML and sentences. */
const IS = /[\\"'`*]{0,3}(?:[ \t]*(?::?=>?|:(?:\*\*(?= ))?|>)\s*|[ \t]+(?:is:?\s+|to[ \t]+)?)/.source;
/** Up to a space, a quote or the next `name=`, and without the punctuation of the sentence around it. */
const VALUE = /[\\"'`]{0,2}((?:(?![,;&]\w+=)[^\s"'`<]){5,400}[^\s"'`<,;.)\]}\\])/.source;
const SECRET_NAME =
  /(?:secret|token|credentials?|(?:api|access|secret|private|account|auth|signing|encryption|license|master)[ -]?key|_key|[?&](?:sig|key)|cookie)(?:[_-]?(?:key|base|value))?/
    .source;
const NAMES_SECRET = new RegExp(SECRET_NAME + IS + VALUE, "gi");
const NAMES_PASSWORD = new RegExp(`(?:passw(?:or)?d|passphrase|[_-]pass|[_-]pwd?|;pwd)${IS}${VALUE}`, "gi");
/** Here even a plain word is a password. */
const QUOTES_PASSWORD =
  /(?:passw(?:or)?d|passphrase|_pass|secret(?:_key)?)\\?["']?[ \t]*[:=][ \t]*\\?["']([^"'\n\\]{4,200})(?=\\?["'])/gi;
const SETS_PASSWORD =
  /(?:(?:PASSW(?:OR)?D|_PASS|SECRET|--password)=["']?|(?<![\w(]|, )password=|curl [^\n]{0,200}?-u ["']?[\w.@-]+:|\b(?:mysql\w*|mariadb) [^\n]{0,200}?(?<= )-p["']?|\b(?:(?:docker|podman) login|sshpass)(?: [^\n]{0,200}?)? -p ["']?|\bredis-cli(?: [^\n]{0,200}?)? -a ["']?)([^\s"'`]{3,200}[^\s"'`,;])/g;

const SECRET_WORD = /pass|pw|secret|token|key|credential|auth|bearer|cookie|sig=|curl |mysql|mariadb| login|redis-cli/i;
const PLACEHOLDER =
  /^[$<{[%*(&]|\.\.\.|…|\*\*\*|xxxx|^(?:your|the)[ _-]|^my[_-]|example|placeholder|redacted|^(?:pass(?:word)?|pwd|secret|token|null|none|true|false)$/i;
/** A call, a member, a path or an address. */
const CODE =
  /^[A-Za-z_][\w.:]*?(?<![a-z]\d+[a-z]|[A-Z][a-z]\d+[a-z])[([]|^[.~]?\/[\w.-]+\/|^[A-Za-z_]\w*(?:\??\.[A-Za-z_][a-zA-Z_]*\d{0,3})+$|^\w+:\/\/|\]\(/;
const PIECE = /[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+/g;

/** Secrets known by their shape or by the name that they are given. Randomness alone is never a reason. */
export function secretSpans(text: string): Span[] {
  const spans: Span[] = [];
  if (/[\w-]{20}/.test(text)) spans.push(...spansOf(text, KNOWN_SHAPES));
  if (mayHoldToken(text)) spans.push(...scannerSpans(text));
  if (text.includes("-----BEGIN")) spans.push(...spansOf(text, PRIVATE_KEY));
  if (text.includes("://")) spans.push(...spansOf(text, PRIVATE_LINK));
  if (/:\/\/\S*@/.test(text))
    spans.push(...spansOf(text, URL_PASSWORD, isLiteral), ...spansOf(text, URL_TOKEN, isRandom));
  if (SECRET_WORD.test(text)) spans.push(...namedSecrets(text));
  return spans;
}

function namedSecrets(text: string): Span[] {
  const isPassword = (value: string): boolean =>
    isLiteral(value) && /[A-Za-z]/.test(value) && /\d|\w[!@#$%^*]/.test(value);
  const has = (word: RegExp): boolean => word.test(text);
  return [
    ...(has(/\S{7}\d|\d\S{7}|[a-z][A-Z]{2}/) ? spansOf(text, NAMES_SECRET, isRandom) : []),
    ...(has(/(?:assw|assph|_pass|secret)\S*\s*[:=]\s*\\?["']/i)
      ? spansOf(text, QUOTES_PASSWORD, (value) => !PLACEHOLDER.test(value))
      : []),
    ...(has(/passw|passph|[_-]pass\b|[_;-]pwd?\b/i) ? spansOf(text, NAMES_PASSWORD, isPassword) : []),
    ...(has(/assword=|ASS|SECRET=|curl | -[pa]/) ? spansOf(text, SETS_PASSWORD, isLiteral) : []),
    ...(has(/Bearer |Basic /) ? spansOf(text, CREDENTIAL, (value) => isLiteral(value) && !isWords(value)) : []),
  ];
}

function isRandom(value: string): boolean {
  return value.length >= 8 && isLiteral(value) && /\d|[a-z][A-Z]{2}/.test(value) && !isWords(value);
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
