// Commits a sample session's work through the real hooks in a scratch repository, and reads it back.
import { SampleSession, Scratch } from "./scratch.mjs";

const AUTH = `export async function refreshToken(provider) {
  return provider.refresh();
}
`;
const RETRYING = `  for (let attempt = 1; ; attempt++) {
    try {
      return await provider.refresh();
    } catch (error) {
      if (attempt === 3) throw error;
      await sleep(backoff(attempt) * Math.random());
    }
  }`;

const scratch = new Scratch();

function show(...args) {
  console.log(`\n$ git ${args.map((arg) => (arg.includes(" ") ? `'${arg}'` : arg)).join(" ")}`);
  scratch.run("git", args, { stdio: "inherit", env: { TERM: process.env.TERM, COLUMNS: "100" } });
}

try {
  scratch.write("src/auth.js", AUTH);
  scratch.commitEarlier("Add token refresh", 60);
  show("why", "init");

  new SampleSession(scratch)
    .prompt("Logins fail whenever the identity provider is slow. What are our options?")
    .say(
      "There are two options:\n\n1. Add a circuit breaker around the provider.\n2. Retry the token refresh three times with jittered backoff.",
    )
    .prompt("yes, do the second")
    .say("Let me read the file.")
    .say("The backoff in `refreshToken` needs jitter, because a fixed delay would make all clients retry together.")
    .edit("src/auth.js", "  return provider.refresh();", RETRYING)
    .call("Bash", { command: "npm test" });
  console.log("\n# A sample Claude Code session has edited src/auth.js.");
  show("commit", "-qam", "Fix logins");

  new SampleSession(scratch, { minutesAgo: 5, headless: true })
    .prompt("Add a timeout to the token refresh, since a hung provider currently blocks logins forever.")
    .say("Five seconds is well above the provider's usual latency, so healthy calls never hit the timeout.")
    .edit("src/auth.js", "provider.refresh()", "provider.refresh({ timeout: 5000 })");
  console.log("\n# A headless session has edited it too.");
  show("commit", "-qam", "Time out");

  show("why", "show", "src/auth.js:7");
  show("why", "blame", "src/auth.js");
  show("why", "log");
  show("why", "log", "--trailer=Mode: autonomous", "--oneline");
} finally {
  scratch.remove();
}
