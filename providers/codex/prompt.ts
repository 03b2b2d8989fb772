import { texts } from "../support/json.ts";

const INJECTED_ELEMENT =
  /<(environment_context|user_instructions|turn_aborted|user_shell_command|subagent_notification|user_action|skill|hook_prompt|image)(?: [^>]*)?>[\s\S]*?<\/\1>/g;
const NOT_A_PERSON = /^(?:# AGENTS\.md instructions|Warning: apply_patch was requested)/;
/** The editor extension and the desktop app put open files and selections before this heading. */
const REQUEST_HEADING = /^#+ My request for Codex:/m;

/** The person's words in a message. */
export function typedIn(content: unknown): string {
  return texts(content)
    .filter((block) => !NOT_A_PERSON.test(block))
    .map((block) => (block.split(REQUEST_HEADING).at(-1) ?? "").replace(INJECTED_ELEMENT, "").trim())
    .filter(Boolean)
    .join("\n\n");
}
