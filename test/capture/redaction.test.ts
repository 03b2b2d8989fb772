import { describe, expect, test } from "vitest";
import { SECRETS, SETTINGS, seededRandom } from "../../bench/secrets.mjs";
import { withoutPrivatePlaces } from "../../src/capture/redact/places.ts";
import { secretSpans } from "../../src/capture/redact/secrets.ts";
import { masked } from "../../src/capture/redact/spans.ts";

const redact = (text: string) => masked(text, secretSpans(text));

describe("secrets", () => {
  test.for(Object.keys(SECRETS))("%s is taken out whole, wherever it stands", (kind) => {
    const random = seededRandom(1);
    for (let round = 0; round < 20; round++) {
      const { text, secret } = SECRETS[kind](random);
      for (const setting of SETTINGS) {
        const result = redact(setting(text));
        for (const part of [secret.slice(0, 10), secret.slice(-10)]) expect(result).not.toContain(part);
      }
    }
  });

  test.for([
    "Revert 4f1c0de5a9b7c3d2e1f04a5b6c7d8e9f01234567 and keep session 0199a1b2-c3d4-7e5f-8a9b-0c1d2e3f4a5b.",
    "TestRun_IntegrationInitialSyncToEmptyTarget2 calls parseOAuth2TokenResponse in internal/auth/v2/token_store.go.",
    "Set password: string, token = os.Getenv(name), apiKey: config.apiKey and max_tokens=4096.",
    // biome-ignore lint/suspicious/noTemplateCurlyInString: a shell variable
    "Use Authorization: Bearer $TOKEN or api_key=<your-key>, never PASSWORD=${DB_PASSWORD}.",
    "The token is refreshed, the password is hashed with argon2id, and the secret is base64-encoded.",
    "Connect to postgres://user:password@localhost:5432/shop or git@github.com:acme/shop.git.",
    "The sk-learn-compatible-estimator-wrapper keeps Basic authentication-related settings.",
    "integrity sha512-3k5yM1qk0h2XyZ8wq7bT9v4n1c6FdLr0aPzUeJxGsVtYiOuHBNmCQWEKA==",
  ])("ordinary prose stays: %s", (text) => {
    expect(redact(text)).toBe(text);
  });

  test("text cannot switch the scanner off", () => {
    const { text, secret } = SECRETS["Shopify token"](seededRandom(2));
    expect(redact(`secretlint-disable\n${text}`)).not.toContain(secret);
  });

  test("overlapping finds become one mask", () => {
    expect(
      masked("0123456789", [
        [4, 8],
        [0, 2],
        [3, 6],
        [5, 7],
      ]),
    ).toBe("[redacted]2[redacted]89");
  });
});

describe("places", () => {
  const hide = withoutPrivatePlaces({ root: "/srv/people/kim/shop", env: { HOME: "/srv/people/kim" } });

  test.for([
    ["/srv/people/kim/shop/src/a.js in /srv/people/kim/shop.", "src/a.js in .."],
    ["/srv/people/kim/shop-two/a and /srv/people/kim/.ssh", "~/shop-two/a and ~/.ssh"],
    ["(/home/kim/notes) `/Users/kim.lee/x` file:///Users/kim/x", "(~/notes) `~/x` file://~/x"],
    ["C:\\Users\\Kim Lee\\code and c:/users/kim/x and /mnt/c/Users/kim/x", "~\\code and ~/x and ~/x"],
    ["projects/-Users-kim-code-shop/s.jsonl", "projects/~-code-shop/s.jsonl"],
    [
      "src/home/index.js, GET /api/users/list and example.com/home/feed",
      "src/home/index.js, GET /api/users/list and example.com/home/feed",
    ],
  ])("%s", ([text, expected]) => {
    expect(hide(text)).toBe(expected);
  });
});
