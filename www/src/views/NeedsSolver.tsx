import type { ComponentType } from "preact";
import type { Core } from "../core/cores";
import { answer } from "../state/answer/answer";
import { check } from "../state/answer/check";
import { job } from "../state/answer/job";
import { updateIn } from "../state/workspace/store";
import { Empty } from "../ui/Empty";
import { exactly } from "../ui/format";
import { SubjectNote } from "./SubjectNote";

const keys = new WeakMap<Core, object>();

/** Check may be out of sight, as in an embed of this view alone. */
function Unsolved() {
  const button = (
    <button type="button" onClick={() => check()}>
      Solve the game
    </button>
  );
  return <Empty actions={button}>This view needs the solved game.</Empty>;
}

/** Shows a view of the solved game, afresh for each one, or says why there is none. */
export function NeedsSolver({ view: View }: { view: ComponentType<{ solver: Core }> }) {
  const { solver, sweep, report } = answer.value ?? {};
  if (solver) {
    if (!keys.has(solver)) keys.set(solver, {});
    return (
      <>
        <SubjectNote />
        <View key={keys.get(solver)} solver={solver} />
      </>
    );
  }
  const last = report?.results.at(-1);
  if (!sweep || !last) return job.value ? null : <Unsolved />;

  const point = sweep.ranges.map((name) => [name, exactly(last.constants[name] ?? 0)] as const);
  const solve = () => {
    updateIn("constants", Object.fromEntries(point));
    void check();
  };
  return (
    <Empty
      actions={
        <button type="button" onClick={solve}>
          Solve for {point.map((pair) => pair.join(" = ")).join(", ")}
        </button>
      }
    >
      A range gives a different game at each point. Give each constant one value to see this view.
    </Empty>
  );
}
