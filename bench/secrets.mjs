// Made-up secrets in the shapes that their issuers document, for the redaction benchmark and tests.
const UPPER = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
const DIGITS = "0123456789";
const ALNUM = UPPER + UPPER.toLowerCase() + DIGITS;
const HEX = `${DIGITS}abcdef`;
const URL_SAFE = `${ALNUM}_-`;
const BASE64 = `${ALNUM}+/`;

/** Gives a maker of random text from an alphabet. */
export function seededRandom(seed) {
  let state = seed;
  const next = () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
  return (length, alphabet = ALNUM) =>
    Array.from({ length }, () => alphabet[Math.floor(next() * alphabet.length)]).join("");
}

/** `secret` is the part of `text` that must not get out. */
const shape =
  (before, length, alphabet, after = "") =>
  (random) => {
    const secret = random(length, alphabet);
    return { text: before + secret + after, secret };
  };

export const SECRETS = {
  "GitHub token": shape("ghp_", 36),
  "GitHub fine-grained token": shape("github_pat_11", 80),
  "GitLab token": shape("glpat-", 20, URL_SAFE),
  "AWS key id": shape("AKIA", 16, `${UPPER}234567`),
  "AWS secret key": shape("aws_secret_access_key = ", 40, BASE64),
  "Anthropic key": shape("sk-ant-api03-", 93, URL_SAFE, "AA"),
  "OpenAI key": shape("sk-proj-", 156, URL_SAFE),
  "OpenRouter key": shape("sk-or-v1-", 64, HEX),
  "Google API key": shape("AIza", 35, URL_SAFE),
  "Stripe key": shape("sk_live_", 24),
  "Slack token": shape("xoxb-2048-4096-", 24),
  "Slack webhook": shape("https://hooks.slack.com/services/T01/B02/", 24),
  "npm token": shape("npm_", 36),
  "Hugging Face token": shape("hf_", 34, UPPER + UPPER.toLowerCase()),
  "Shopify token": shape("shpat_", 32, HEX),
  "Linear key": shape("lin_api_", 40),
  JWT: shape("eyJhbGciOiJIUzI1NiJ9.eyJzdWIiOiIxIn0.", 43, URL_SAFE),
  "private key": shape("-----BEGIN RSA PRIVATE KEY-----\n", 128, BASE64, "\n-----END RSA PRIVATE KEY-----"),
  "cut-off private key": shape("-----BEGIN OPENSSH PRIVATE KEY-----\n", 70, BASE64),
  "password in a URL": shape("redis://default:", 16, ALNUM, "@cache.example.com:6379"),
  "bearer token": shape("Authorization: Bearer ", 40, HEX),
  "named key": shape("MAILER_API_KEY=", 32, HEX),
  "key in JSON": shape('"client_secret": "', 32, ALNUM, '"'),
  "password setting": shape("DB_PASSWORD=", 14),
  "password in a sentence": shape("the password is x7", 12),
  "aligned setting": shape('API_KEY   = "7', 16, ALNUM, '"'),
  "header after a tab": shape("X-Api-Key:\t7", 24),
  "key on the next line": shape("the api key is\n7", 24),
  "any other key": shape("MAPS_KEY=7", 24),
  "key with symbols": shape("SECRET_KEY = 'k", 40, `${ALNUM}!@#^&(-_=+)`, "'"),
  "token in two parts": shape("API_TOKEN=17|", 40),
  "password with symbols": shape("password: p@7", 12, `${ALNUM}(),;`, "x"),
  "password with spaces": shape('DB_PASSWORD="a', 16, `${ALNUM}   `, '"'),
  "password in XML": shape("<password>7a", 12, ALNUM, "</password>"),
  "key in escaped JSON": shape('{\\"api_key\\":\\"7', 24, ALNUM, '\\"}'),
  "password with a slash in a URL": shape("postgres://app:a/", 12, ALNUM, "@db.example.com/shop"),
  "token as a URL's user": shape("https://7", 32, ALNUM, "@git.example.com/shop"),
  "password for mysql": shape("mysql -u root -p", 12),
  "password for docker": shape("docker login -u ci -p ", 12),
  "password for redis": shape("redis-cli -a ", 12),
  "session link": shape("https://claude.ai/code/session_", 24),
};

/** Shapes that no rule is meant for, so that the benchmark shows the limits too. */
export const UNMARKED_SECRETS = {
  "bare hex key": shape("", 32, HEX),
  "bare random string": shape("", 40),
  "password of letters": shape("the password is ", 12, UPPER.toLowerCase()),
};

export const SETTINGS = [
  (text) => text,
  (text) => `Try again with ${text} and tell me what happens.`,
  (text) => `It is set as \`${text}\`, which fails.`,
  (text) => `Use this:\n\n${text}\n\nThanks`,
  (text) => `请使用 ${text} 再试`,
];
