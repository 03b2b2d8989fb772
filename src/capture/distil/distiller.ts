import type { Command, Session, Turn } from "../../../providers/session.ts";
import { remembered } from "../../support/collections.ts";
import type { Attribution } from "../match/attribute.ts";
import { type Account, accountOf, type Occasion } from "./account.ts";
import { commitMessageOf, isCommitCommand, subjectOf } from "./commit-message.ts";
import { asksForChange, statesChange } from "./cues.ts";
import { Dialogue, type Privacy, type Sentence } from "./dialogue.ts";
import { type Effect, effectOf } from "./effect.ts";
import { CLIENT_NOTICE } from "./output.ts";
import { type Summary, summarise } from "./summary.ts";
import { namesOf, sharedStems, termsOf } from "./terms.ts";
import { Topic } from "./topic.ts";

const FILES_FOR_SUMMARY = 3;
const RIVALS = 4;
const MOST_OF_SUBJECT = 0.7;
/** A command with no result is taken to be still running for this long: it may wait for approval, or for tests. */
const LONGEST_COMMAND_MS = 30 * 60_000;

/** The commit being made. */
export interface Commit {
  /** Its time, and that of the commit before it. */
  now: number;
  base: number;
  /** The first line of its message, where that is known. */
  subject?: string;
  /** The files that it changes, whoever wrote them. */
  paths: readonly string[];
}

/** Turns the sessions behind one commit into words for its entries and trailers, with no model. */
export class Distiller {
  private readonly bySize: Attribution[];
  private readonly turns: ReadonlySet<Turn>;
  private readonly mainTurn: Turn | undefined;

  constructor(
    private readonly attributions: readonly Attribution[],
    private readonly privacy: Privacy,
    private readonly commit: Commit,
  ) {
    const turnSizes = new Map<Turn, number>();
    for (const attribution of attributions) {
      turnSizes.set(attribution.turn, (turnSizes.get(attribution.turn) ?? 0) + sizeOf(attribution));
    }
    this.turns = new Set(turnSizes.keys());
    this.bySize = attributions.toSorted((a, b) => sizeOf(b) - sizeOf(a));
    this.mainTurn = [...turnSizes].sort((a, b) => b[1] - a[1])[0]?.[0];
  }

  readonly account = remembered((attribution: Attribution): Account => {
    const { session, turn } = attribution;
    return accountOf(this.dialogue(session), attribution, this.topic(attribution), {
      ...this.commitOf(session),
      topics: this.bySize.slice(0, RIVALS).map((one) => this.topic(one)),
      isMain: turn === this.mainTurn,
      isAlone: this.commit.paths.length === 1,
      turns: this.turns,
    });
  });

  /** What and Why for the whole commit, from the turn that wrote most of it. */
  summary(): Summary {
    const { bySize } = this;
    const main = bySize.filter(({ turn }) => turn === this.mainTurn);
    const session = main[0]?.session;
    if (!session) return { what: "", why: "" };
    const leading = main.filter((attribution) => !isSupporting(attribution));
    const [opening] = bySize.filter((one) => one.session === session).sort((a, b) => a.turn.time - b.turn.time);
    const accounts = [
      ...(leading.length > 0 ? leading : main).slice(0, FILES_FOR_SUMMARY),
      ...(opening && opening.turn !== this.mainTurn ? [opening] : []),
    ].map((attribution) => this.account(attribution));
    return summarise(accounts, this.commitOf(session).heading, this.dialogue(session));
  }

  readonly dialogue = remembered(
    (session: Session): Dialogue => new Dialogue(session, this.privacy, this.commit.subject),
  );

  private readonly topic = remembered(
    (attribution: Attribution): Topic => new Topic(attribution, this.knownFiles(attribution.session)),
  );

  /** A shell command changes files that no edit names. */
  private readonly knownFiles = remembered(
    (session: Session): Set<string> =>
      new Set([...this.dialogue(session).editedFiles, ...this.commit.paths.flatMap(namesOf)]),
  );

  private readonly commitOf = remembered((session: Session): Pick<Occasion, "commit" | "heading" | "terms"> => {
    const commit = this.commitMessage(session);
    return {
      commit,
      heading: this.heading(commit[0], session),
      terms: termsOf(this.commit.subject ?? commit[0]?.text ?? ""),
    };
  });

  /** The commit's subject, if it says what the commit does. `agents` opens the agent's message. */
  private heading(agents: Sentence | undefined, session: Session): Effect | undefined {
    const { subject } = this.commit;
    const persons =
      subject && !/^(?:fixup|squash|amend)! /.test(subject) && !isScrapOfChat(subject, session)
        ? effectOf(this.privacy.redact(subject), statesChange(effectOf(subject, 0).text) ? 1 : 0.8)
        : undefined;
    // The agent may have tried to commit a part of the work under another subject.
    const isAgents =
      agents?.block === 0 &&
      (!persons || sharedStems(persons.terms, agents.terms) >= persons.terms.stems.size * MOST_OF_SUBJECT);
    return isAgents ? effectOf(agents.text, 1) : persons;
  }

  /** The message with which the session is making this commit, if it is the one committing. */
  private commitMessage(session: Session): Sentence[] {
    const { now } = this.commit;
    const turn = session.turns.findLast(({ time }) => time < now + 1000);
    const at = turn?.steps.findLastIndex((step) => step.time < now + 1000 && isCommitCommand(step)) ?? -1;
    const command = turn?.steps[at];
    if (!turn || !command || !isCommitCommand(command)) return [];
    const isThisCommit = (!turn.undated && spans(command, this.commit)) || this.takesUp(command);
    return isThisCommit ? this.dialogue(session).said(turn, at) : [];
  }

  /** A command that was stopped and is now run by hand, or whose commit is now amended, is known by its subject. */
  private takesUp(command: Command): boolean {
    const { now, base, subject } = this.commit;
    const began = Math.min(...this.attributions.map(({ steps }) => steps[0]?.time ?? now));
    const madeAnother = command.outcome === "done" && command.time < base + 1000;
    return command.time >= began && !madeAnother && subjectOf(commitMessageOf(command, subject)) === subject;
  }
}

/** Tools that commit after each turn take the start of its prompt for a subject. */
function isScrapOfChat(subject: string, { turns }: Session): boolean {
  const start = subject.toLowerCase();
  const opensPrompt = turns.some(({ prompt }) => prompt.slice(0, start.length).toLowerCase() === start);
  return CLIENT_NOTICE.test(subject) || (opensPrompt && !statesChange(subject) && !asksForChange(subject));
}

/** Tests, documents and formatting are long, but seldom what a change is for. */
function isSupporting({ file, formatted }: Attribution): boolean {
  return formatted || /(^|[/_.-])(tests?|specs?|docs?)[/_.-]|\.md$/i.test(file.path);
}

function sizeOf(attribution: Attribution): number {
  const { added, removed, formatted } = attribution;
  return formatted ? 0 : (1 + added.length + removed.length / 2) * (isSupporting(attribution) ? 0.2 : 1);
}

/** Whether the command was running when the commit was made, and began after the commit before it. */
function spans({ time, endTime, outcome }: Command, { now, base }: Commit): boolean {
  const end = outcome === "unknown" ? time + LONGEST_COMMAND_MS : (endTime ?? time);
  return time >= base && time < now + 1000 && end >= now;
}
