// Started by hooks/keep.sh when a hook manager has rewritten a hook file.
import { openRepo } from "../../git/repo.ts";
import { restoreHooks } from "../../setup/hooks.ts";
import { reportError } from "../print.ts";

openRepo().then(restoreHooks).catch(reportError);
