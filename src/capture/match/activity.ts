import type { Command, Edit, Session, Turn } from "../../../providers/session.ts";
import { covers, type Effect, effectsOf } from "./effects.ts";

/** A step that may have changed files, with the turn it belongs to. */
export interface Act<Step extends Edit | Command = Edit | Command> {
  session: Session;
  turn: Turn;
  step: Step;
}

export interface ShellAct extends Act<Command> {
  effects: Effect[];
}

/** A quick way to rule out most commands without parsing them. */
const MAY_CHANGE_FILES =
  /[^2&=-]>(?!&| ?\/dev\/null)|<<|\s-(\w*i\b|[oO]\s|-out|-fix|-write|-in)|-(Item|Content)|fmt|\b(rm|mv|cp|ln|sd|tee|touch|chmod|unlink|trash|checkout|restore|reset|apply|patch|python[\d.]*|node|deno|bun|tsx|ruby|perl|php|(ba|z)?sh|format|fix|prettier|black|isort|goimports|gofumpt|stylua|npm|pnpm|yarn|cargo|uv|poetry|pdm|bundle|composer|go (get|mod))\b/;

/** Everything that the sessions did to files, in the order it happened. */
export class Activity {
  readonly commands: ShellAct[] = [];
  /** Edits to documents that hold code, oldest first. */
  readonly plans: Act<Edit>[] = [];
  private readonly editsByPath = new Map<string, Act<Edit>[]>();

  constructor(sessions: readonly Session[]) {
    for (const session of sessions) {
      for (const turn of session.turns) {
        for (const step of turn.steps) {
          if (step.kind === "edit") this.addEdit({ session, turn, step });
          else if (step.kind === "command") this.addCommand({ session, turn, step });
        }
      }
    }
    this.commands.sort(byTime);
    this.plans.sort(byTime);
  }

  /** The same, as far as it had gone at some earlier moment. */
  limitedTo(happened: (act: Act) => boolean): Activity {
    const part = new Activity([]);
    for (const act of this.commands) if (happened(act)) part.addShellAct(act);
    for (const edits of this.editsByPath.values()) for (const act of edits) if (happened(act)) part.addEdit(act);
    return part;
  }

  /** Edits made to any of `places`, or to a file that was later moved or copied there. */
  editsOf(places: readonly string[]): Act<Edit>[] {
    const names = new Set(places);
    // A set is walked in insertion order, so earlier names of earlier names are found too.
    for (const name of names) {
      for (const { step } of this.editsByPath.get(name) ?? []) if (step.movedFrom) names.add(step.movedFrom);
      if (names.size < MOST_NAMES) for (const { from } of this.transfersTo(name)) names.add(from);
    }
    return [...names].flatMap((name) => this.editsByPath.get(name) ?? []).sort(byTime);
  }

  /** The places of the edited files that have this name. */
  placesNamed(name: string): string[] {
    return [...this.editsByPath.keys()].filter((place) => place.endsWith(`/${name}`));
  }

  /** Edits that moved the file at `place` somewhere else. */
  movesFrom(place: string): Act<Edit>[] {
    return this.moves.filter(({ step }) => step.movedFrom === place);
  }

  /** The `mv` and `cp` commands that could have put a file at `place`, and where it was before. */
  transfersTo(place: string): { act: ShellAct; kind: "move" | "copy"; from: string }[] {
    return this.transfers.flatMap(({ act, effect: { kind, sources, destination } }) => {
      if (!covers(destination, place)) return [];
      const below = place.slice(destination.length);
      return sources.flatMap((source) => {
        const intoFolder = source.slice(0, source.lastIndexOf("/")) + below;
        return [{ act, kind, from: below !== "" && covers(source, intoFolder) ? intoFolder : source + below }];
      });
    });
  }

  private readonly moves: Act<Edit>[] = [];
  private readonly transfers: { act: ShellAct; effect: Extract<Effect, { sources: string[] }> }[] = [];

  private addEdit(act: Act<Edit>): void {
    const edits = this.editsByPath.get(act.step.path);
    if (edits) edits.push(act);
    else this.editsByPath.set(act.step.path, [act]);
    if (act.step.movedFrom) this.moves.push(act);
    if (holdsCode(act.step)) this.plans.push(act);
  }

  private addCommand({ session, turn, step }: Act<Command>): void {
    if (!step.changes?.length && !MAY_CHANGE_FILES.test(step.text)) return;
    const scriptAt = (path: string): string | undefined =>
      this.editsByPath.get(path)?.findLast(({ step }) => step.action === "write")?.step.added;
    const act = { session, turn, step, effects: effectsOf(step.text, step.cwd, scriptAt) };
    if (act.effects.length > 0 || step.changes?.length) this.addShellAct(act);
  }

  private addShellAct(act: ShellAct): void {
    this.commands.push(act);
    for (const effect of act.effects) if ("sources" in effect) this.transfers.push({ act, effect });
  }
}

/** `cp a a/b` would otherwise give a file an endless line of earlier names. */
const MOST_NAMES = 16;

export function byTime(a: Act, b: Act): number {
  return a.step.time - b.step.time;
}

/** Whether the edit put code blocks into a Markdown document, as a plan has. */
export function holdsCode({ path, added }: Pick<Edit, "path" | "added">): boolean {
  return path.endsWith(".md") && added.includes("```");
}
