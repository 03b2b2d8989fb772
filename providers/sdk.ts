// The package's entry point: all that a third party's provider needs. See docs/plugins.md.
export type * from "./provider.ts";
export type * from "./session.ts";
export { sourceOf } from "./support/disk.ts";
export { type Line, type LogCursor, type LogFormat, readLog } from "./support/lines.ts";
export { type Call, editOf, patchEdits, shellSteps } from "./support/patch.ts";
export { absolute, homeOf, isNear } from "./support/paths.ts";
