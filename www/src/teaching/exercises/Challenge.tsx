import { Check, Circle, X } from "lucide-preact";
import { Message } from "../../ui/Message";
import { describeFailure } from "../../ui/notices";
import type { Block } from "../guide/format";
import type { Guide } from "../guide/guide";
import { Prose } from "../guide/Prose";
import { showScene } from "../guide/reveal";
import { sceneRequest } from "../guide/scenes";
import { useAttempt } from "./attempt";
import { judge, type Verdict } from "./goals";
import { markSolved } from "./progress";
import { withSolver } from "./solver";

function Outcome({ passed, fault: error }: Verdict) {
  if (passed) {
    return (
      <p class="callout">
        <strong>Solved.</strong> Your rules meet every goal.
      </p>
    );
  }
  return (
    <p class="callout warning">
      <strong>Not yet.</strong> {error?.source === "rules" && `Line ${error.line}: `}
      {error ? <Message text={error.message} /> : "See the goals marked above."}
    </p>
  );
}

/** An exercise that asks for a strategy. It is judged on the scene's own model, whatever the editor holds. */
export function Challenge(props: Block<"challenge"> & { guide: Guide }) {
  const { guide, task, scene, goals, hint, solution } = props;
  const { submit, pending, error, verdict } = useAttempt({
    name: `rules for ${scene}`,
    workIn: ({ rules = "" }) => rules,
    judge: async (signal, follow) => {
      const request = { ...sceneRequest(guide, scene), follow };
      const judged = await withSolver(signal, (solver) => judge(solver, request, goals));
      // A rule may well be idle for one of the goals.
      const fault = judged.fault?.code === "unused-rule" ? undefined : judged.fault;
      return { ...judged, fault, passed: !fault && judged.goals.every(({ met }) => met) };
    },
    onSolved: () => markSolved(guide.name, "challenge", scene),
  });
  return (
    <fieldset class="card" aria-label="Challenge">
      <h3>Challenge</h3>
      <Prose guide={guide} of={task} />
      <ul class="goals">
        {goals.map(({ says }, i) => {
          const outcome = verdict?.goals[i];
          const Mark = outcome ? (outcome.met ? Check : X) : Circle;
          return (
            <li key={says} data-met={outcome?.met}>
              <Mark />
              <div>
                {outcome && <span class="unseen">{outcome.met ? "Met" : "Not met"}: </span>}
                <Prose guide={guide} of={says} />
                {outcome?.found !== undefined && !outcome.met && (
                  <p class="muted">
                    Your rules guarantee <strong>{outcome.found}</strong>
                  </p>
                )}
              </div>
            </li>
          );
        })}
      </ul>
      <div class="row">
        <button type="button" onClick={(event) => showScene(guide, scene, event.currentTarget)}>
          Open the starting rules
        </button>
        <button type="button" class="primary" onClick={submit}>
          Check my rules
        </button>
      </div>
      <div role="status">
        {pending && <p class="muted">Checking…</p>}
        {error && <p class="callout error">{describeFailure(error)}</p>}
        {verdict && <Outcome {...verdict} />}
      </div>
      {hint && (
        <details>
          <summary>A hint</summary>
          <Prose guide={guide} of={hint} />
        </details>
      )}
      <details>
        <summary>Rules that solve it</summary>
        <pre>{solution}</pre>
      </details>
    </fieldset>
  );
}
