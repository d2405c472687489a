import { useState } from "preact/hooks";
import { workspace } from "../../state/workspace/store";
import type { Assignment } from "../../state/workspace/workspace";
import { listed } from "../../ui/format";
import { Message } from "../../ui/Message";
import { useSettled } from "../../ui/useSettled";
import { useTask } from "../../ui/useTask";
import { whyUnjudged } from "../exercises/Card";
import { forStudents, revisionOf, unreadiness } from "./assignment";
import { Marking } from "./Marking";
import { review } from "./review";
import { SharedLink } from "./SharedLink";

const TYPING_PAUSE_MS = 300;

interface Props {
  assignment: Assignment;
  /** Whether the model in the editor has been found to pass. */
  isSolved: boolean;
}

function StudentsLink({ assignment, isSolved }: Props) {
  const revision = revisionOf(assignment);
  const settled = useSettled(revision, TYPING_PAUSE_MS) === revision;
  const { value, error, pending } = useTask(
    async (signal) => (settled ? review(signal, assignment) : undefined),
    [revision, settled],
  );
  const unready = unreadiness(assignment);
  if (unready) return <p class="muted">{unready}</p>;
  if (error) {
    return (
      <p class="callout error" role="status">
        <strong>No link yet.</strong> <Message text={whyUnjudged(error)} />
      </p>
    );
  }
  if (pending || !value) return <p class="muted">Reading the goals…</p>;
  const start = { ...assignment.start, constants: value.constants };
  return (
    <>
      <SharedLink
        label="Link for students"
        to={forStudents(workspace.value.title, { ...assignment, start })}
      />
      {value.leftOpen.length > 0 && (
        <p class="callout">
          You give no value for {listed(value.leftOpen)}, so students choose it.
        </p>
      )}
      {isSolved && workspace.value.model === start.model && (
        <p class="callout warning">The starting model passes as it is, with these constants.</p>
      )}
      {!isSolved && (
        <p class="callout warning">
          It is not yet shown that a model can pass. Put your solution in the editor and check it.
        </p>
      )}
    </>
  );
}

export function Handout(props: Props) {
  const [marking, setMarking] = useState(false);
  return (
    <>
      <div class="card">
        <h3>3. Share and mark</h3>
        <StudentsLink {...props} />
        <p class="muted">
          Nothing in a link is secret. Students can read the goals, their values and the hint. This
          link leaves out your own solution, but the one from Share has it.
        </p>
        <button
          type="button"
          disabled={!!unreadiness(props.assignment)}
          onClick={() => setMarking(true)}
        >
          Mark returned links…
        </button>
      </div>
      {marking && <Marking assignment={props.assignment} onClose={() => setMarking(false)} />}
    </>
  );
}
