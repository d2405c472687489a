import { Plus, Trash2 } from "lucide-preact";
import { inOneLine } from "../../state/question/comments";
import { removePart } from "../../state/removal";
import { selectedProperty, update, workspace } from "../../state/workspace/store";
import { type Assignment, MOST_GOALS, type Workspace } from "../../state/workspace/workspace";
import { Checkbox, IconButton, TextArea, TextField } from "../../ui/controls";
import { Status } from "../exercises/Card";
import { OtherTerms } from "../exercises/OtherTerms";
import { type AssignedGoal, revise, unreadiness, valueIn } from "./assignment";
import { Goals, useAssignedAttempt } from "./Goals";
import { Handout } from "./Handout";

type Props = { assignment: Assignment };

const goalsNow = () => workspace.peek().assignment?.goals ?? [];

function withGoal({ assignment }: Workspace, goal: AssignedGoal): Partial<Workspace> | undefined {
  if (!assignment || assignment.goals.length >= MOST_GOALS) return undefined;
  return { assignment: { ...assignment, goals: [...assignment.goals, goal] } };
}

function removeGoal(at: number): void {
  const { assignment } = workspace.peek();
  const goal = assignment?.goals[at];
  if (!assignment || !goal) return;
  const change = { assignment: { ...assignment, goals: assignment.goals.toSpliced(at, 1) } };
  removePart("The goal was removed.", change, (now) => withGoal(now, goal));
}

/** A new goal is the selected question, with the value that it has in the editor's model. */
async function addGoal(assignment: Assignment): Promise<void> {
  const now = workspace.peek();
  const goal = { says: "", ask: inOneLine(selectedProperty(now)), is: "" };
  update(withGoal(now, goal) ?? {});
  // Where the model gives no value, the field is left for the lecturer to fill in.
  const is = await valueIn(assignment, now, goal).catch(() => undefined);
  const at = goalsNow().indexOf(goal);
  if (is !== undefined && at >= 0) revise({ goals: goalsNow().with(at, { ...goal, is }) });
}

function GoalFields({ goal, at }: { goal: AssignedGoal; at: number }) {
  const set = (change: Partial<AssignedGoal>) =>
    revise({ goals: goalsNow().with(at, { ...goal, ...change }) });
  return (
    <fieldset class="stack goal" aria-label={`Goal ${at + 1}`}>
      <TextField
        label="In words"
        class="grow"
        value={goal.says}
        onInput={(says) => set({ says })}
      />
      <TextField
        label="The value of"
        class="grow code"
        value={goal.ask}
        onInput={(ask) => set({ ask })}
      />
      <div class="line">
        <TextField
          label="Is exactly"
          class="grow code"
          value={goal.is}
          placeholder="7/8, or true"
          onInput={(is) => set({ is })}
        />
        <IconButton label={`Remove goal ${at + 1}`} onClick={() => removeGoal(at)}>
          <Trash2 />
        </IconButton>
      </div>
    </fieldset>
  );
}

function StartingModel({ assignment }: Props) {
  const { start } = assignment;
  const { model } = workspace.value;
  if (model === start.model) {
    return (
      <p class="muted">
        Students start from the model in the editor, with its constants and options.
      </p>
    );
  }
  return (
    <>
      <p class="muted">
        Students still start from the earlier model, so you can try out a solution here. They get
        the constants and options as you set them.
      </p>
      <div class="row">
        <button type="button" onClick={() => revise({ start: { ...start, model } })}>
          Start from this model
        </button>
        <button type="button" onClick={() => update({ model: start.model })}>
          Open the starting model
        </button>
      </div>
    </>
  );
}

export function Author({ assignment }: Props) {
  const { task, hint, goals, allowWarnings } = assignment;
  const attempt = useAssignedAttempt(assignment);
  const unready = unreadiness(assignment);
  return (
    <>
      <div class="card">
        <h3>1. The task</h3>
        <TextArea label="Task" rows={3} value={task} onInput={(text) => revise({ task: text })} />
        <TextArea
          label="Hint, if any"
          rows={1}
          value={hint}
          onInput={(text) => revise({ hint: text })}
        />
        <StartingModel assignment={assignment} />
      </div>
      <div class="card">
        <h3>2. The goals</h3>
        {goals.map((goal, at) => (
          <GoalFields key={at} goal={goal} at={at} />
        ))}
        <div class="row">
          <button
            type="button"
            disabled={goals.length >= MOST_GOALS}
            onClick={() => addGoal(assignment)}
          >
            <Plus /> Add the question as a goal
          </button>
          <button type="button" disabled={!!unready} onClick={attempt.submit}>
            Check my model
          </button>
        </div>
        <Checkbox checked={allowWarnings} onChange={(on) => revise({ allowWarnings: on })}>
          A model with warnings may pass
        </Checkbox>
        {attempt.verdict && <Goals assignment={assignment} attempt={attempt} />}
        <OtherTerms terms={assignment.start} />
        <Status attempt={attempt} />
      </div>
      <Handout assignment={assignment} isSolved={attempt.verdict?.passed ?? false} />
    </>
  );
}
