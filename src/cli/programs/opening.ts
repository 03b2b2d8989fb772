// Run by the build, which keeps what it prints as dist/opening.sh for hooks/run.sh.
import { OPENING_QUERIES } from "../../capture/commit/opening.ts";
import { openingScript } from "../../git/relay.ts";
import { writeOut } from "../print.ts";

writeOut(openingScript(OPENING_QUERIES));
