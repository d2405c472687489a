// The parts of an exercise's card that lessons and a lecturer's own exercises share.
import { Check, Circle, X } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { TimedOut } from "../../core/thread";
import { listed } from "../../ui/format";
import { Message } from "../../ui/Message";
import { describeFailure } from "../../ui/notices";
import type { Attempt } from "./attempt";
import { type GoalOutcome, Unready, type Verdict } from "./goals";

interface GoalProps {
  ask: string;
  outcome?: GoalOutcome;
  /** The goal in words. */
  children: ComponentChildren;
}

export function GoalLine({ ask, outcome, children }: GoalProps) {
  const [Mark, state] = outcome ? (outcome.met ? [Check, "Met"] : [X, "Not met"]) : [Circle, ""];
  return (
    <li data-met={outcome?.met}>
      <Mark />
      <div>
        {state && <span class="unseen">{state}: </span>}
        {children}
        {outcome?.found !== undefined && !outcome.met && (
          <p class="muted">
            Your model gives <strong>{outcome.found}</strong> for <code>{ask}</code>
            {outcome.given.length > 0 && ` with ${listed(outcome.given)}`}
          </p>
        )}
      </div>
    </li>
  );
}

function Outcome({ passed, fault }: Verdict) {
  if (passed) {
    return (
      <p class="callout">
        <strong>Solved.</strong> Your model meets every goal.
      </p>
    );
  }
  return (
    <p class="callout warning">
      <strong>Not yet.</strong> {fault?.source === "model" && `Line ${fault.line}: `}
      {fault ? <Message text={fault.message} /> : "See the goals marked above."}
      {fault?.source === "property" && " The goals use the names of the starting model."}
    </p>
  );
}

export function whyUnjudged(error: unknown): string {
  if (error instanceof Unready) return error.message;
  return error instanceof TimedOut
    ? `It was not checked: ${error.message}.`
    : describeFailure(error);
}

export function Status({ attempt, children }: { attempt: Attempt; children?: ComponentChildren }) {
  const { pending, error, verdict } = attempt;
  return (
    <div role="status">
      {children}
      {pending && <p class="muted">Checking…</p>}
      {error && <p class="callout error">{whyUnjudged(error)}</p>}
      {verdict && <Outcome {...verdict} />}
    </div>
  );
}
