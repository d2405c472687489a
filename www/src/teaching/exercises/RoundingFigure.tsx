import { useState } from "preact/hooks";
import { bounded } from "../../core/bounded";
import { Checkbox } from "../../ui/controls";
import { describeFailure } from "../../ui/notices";
import { useTask } from "../../ui/useTask";
import type { Block, NamedMove } from "../guide/format";
import type { Guide } from "../guide/guide";
import { type Replay, replay } from "../guide/replay";
import { sceneRequest } from "../guide/scenes";
import { instantsOf, inTenths, type Rounded, roundRun, TENTHS } from "./round";
import { Slider } from "./Slider";
import { withSolver } from "./solver";
import { Timelines } from "./Timelines";

const delays = (run: NamedMove[]) => run.map(({ wait }) => wait).join(", ");

/** The core's verdict on every run that the controls can produce, by its delays. */
function replayAll(signal: AbortSignal, guide: Guide, scene: string, real: NamedMove[]) {
  const { model, constants } = sceneRequest(guide, scene);
  const runs = (["instants", "delays"] as const).flatMap((what) =>
    Array.from({ length: TENTHS + 1 }, (_, epsilon) => roundRun(real, epsilon, what)),
  );
  return withSolver(signal, async ({ core }) => {
    await core.solve(bounded({ model, constants, time_step: "1" }));
    const verdicts = new Map<string, Replay>();
    for (const [key, run] of new Map(runs.map((run) => [delays(run), run]))) {
      verdicts.set(key, await replay((steps) => core.play(steps), run));
    }
    return verdicts;
  });
}

export function RoundingFigure({ guide, scene, run }: Block<"rounding"> & { guide: Guide }) {
  const [epsilon, setEpsilon] = useState(TENTHS / 2);
  const [what, setWhat] = useState<Rounded>("instants");
  const real = inTenths(run);
  const rounded = roundRun(real, epsilon, what);
  const { value, error } = useTask((signal) => replayAll(signal, guide, scene, real), []);
  const verdict = value?.get(delays(rounded));
  return (
    <figure class="card" aria-label="A run and its rounding">
      <Timelines
        real={real}
        rounded={rounded}
        shaded={what === "instants" ? epsilon : 0}
        refusedAt={verdict?.refusal ? verdict.steps.length : undefined}
        end={Math.max(1, ...instantsOf(roundRun(real, 0, "delays")))}
      />
      <Slider
        label="Threshold ε"
        text={`ε = ${(epsilon / TENTHS).toFixed(1)}`}
        value={epsilon}
        max={TENTHS}
        onChange={setEpsilon}
      />
      <Checkbox checked={what === "delays"} onChange={(on) => setWhat(on ? "delays" : "instants")}>
        Round the delays instead
      </Checkbox>
      <p role="status" class={error || verdict?.refusal ? "callout error" : "callout"}>
        Delays of {delays(run)} become {delays(rounded)}. {error && describeFailure(error)}
        {verdict && <strong>{verdict.refusal ? "Illegal: " : "The model allows this run."}</strong>}
        {verdict?.refusal && `${verdict.refusal}.`}
      </p>
    </figure>
  );
}
