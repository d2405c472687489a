import { useMemo } from "preact/hooks";
import { draft } from "../../state/workspace/autosave";
import { listDrafts } from "../../state/workspace/drafts";
import { openings, workspace } from "../../state/workspace/store";
import type { Block } from "../guide/format";
import type { Guide } from "../guide/guide";
import { Prose } from "../guide/Prose";
import { showScene } from "../guide/reveal";
import { sceneRequest, sceneWorkspace } from "../guide/scenes";
import { useAttempt } from "./attempt";
import { GoalLine, Status } from "./Card";
import { judge } from "./goals";
import { OtherTerms } from "./OtherTerms";
import { markSolved } from "./progress";
import { Resume } from "./Resume";
import { withSolver } from "./solver";
import { ownConstants } from "./work";

type Props = Block<"exercise"> & { guide: Guide };

/** Whether `model` is one that the lesson shows elsewhere, and not an attempt at this exercise. */
function isAnother(model: string, { guide, scene }: Props): boolean {
  const isOf = (name: string) => sceneRequest(guide, name).model === model;
  return !isOf(scene) && Object.keys(guide.scenes).some(isOf);
}

function Help({ guide, hint, solution }: Props) {
  return (
    <>
      {hint && (
        <details>
          <summary>A hint</summary>
          <Prose guide={guide} of={hint} />
        </details>
      )}
      <details>
        <summary>A solution</summary>
        {solution.map((edit) => (
          <pre key={edit.replace} class="edit">
            <del>{edit.replace}</del>
            <ins>{edit.with}</ins>
          </pre>
        ))}
      </details>
    </>
  );
}

/** Opening a scene puts the reader's edits away as a draft. This leads back to the latest. */
function LastAttempt({ guide }: { guide: Guide }) {
  const latest = useMemo(
    () =>
      listDrafts().find(
        ({ workspace }) =>
          workspace.guide?.shelf === guide.shelf && workspace.guide.name === guide.name,
      ),
    [guide, openings.value],
  );
  return latest && !draft.value ? <Resume draftId={latest.id} /> : null;
}

export function Exercise(props: Props) {
  const { guide, task, scene, goals } = props;
  const attempt = useAttempt({
    name: scene,
    revision: JSON.stringify(workspace.value.constants),
    judge: async (signal, model) => {
      if (isAnother(model, props)) return undefined;
      const start = sceneRequest(guide, scene);
      const work = { model, constants: workspace.peek().constants };
      return withSolver(signal, async (solver) => {
        const constants = { ...(await ownConstants(solver, work)), ...start.constants };
        return judge(solver, { ...start, model, constants }, goals);
      });
    },
    onSolved: () => markSolved(guide.name, "exercise", scene),
  });
  return (
    <fieldset class="card" aria-label="Exercise">
      <h3>Exercise</h3>
      <Prose guide={guide} of={task} />
      <ul class="goals">
        {goals.map((goal, i) => (
          <GoalLine key={goal.says} ask={goal.ask} outcome={attempt.verdict?.goals[i]}>
            <Prose guide={guide} of={goal.says} />
          </GoalLine>
        ))}
      </ul>
      <div class="row">
        <button
          type="button"
          onClick={(event) => showScene(guide, scene, event.currentTarget, ".model-pane")}
        >
          Open the starting model
        </button>
        <button type="button" class="primary" onClick={attempt.submit}>
          Check my model
        </button>
      </div>
      <LastAttempt guide={guide} />
      {attempt.verdict && <OtherTerms terms={sceneWorkspace(guide, scene)} />}
      <Status attempt={attempt}>
        {attempt.submitted && isAnother(workspace.value.model, props) && (
          <p class="callout warning">
            The editor holds another of this lesson's models. Open the starting model first.
          </p>
        )}
      </Status>
      <Help {...props} />
    </fieldset>
  );
}
