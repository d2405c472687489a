import { X } from "lucide-preact";
import { useMemo } from "preact/hooks";
import { removePart } from "../../state/removal";
import { draft } from "../../state/workspace/autosave";
import { listDrafts } from "../../state/workspace/drafts";
import { openings, update, workspace } from "../../state/workspace/store";
import type { Assignment } from "../../state/workspace/workspace";
import { IconButton, TextField } from "../../ui/controls";
import { Status } from "../exercises/Card";
import { OtherTerms } from "../exercises/OtherTerms";
import { Resume } from "../exercises/Resume";
import { Author } from "./Author";
import { revise } from "./assignment";
import { Goals, useAssignedAttempt } from "./Goals";
import { SharedLink } from "./SharedLink";
import "../guide.css";
import "../exercises/exercises.css";
import "./assignment.css";

const identityOf = ({ task, goals, start }: Assignment) =>
  JSON.stringify([task, goals, start.model]);

/** A handout opens on the starting model, and the student's work on it is among the drafts. */
function SavedWork({ assignment }: { assignment: Assignment }) {
  const attempts = useMemo(() => {
    const identity = identityOf(assignment);
    return listDrafts().filter(
      ({ workspace: { assignment: theirs } }) =>
        theirs && !theirs.authoring && identityOf(theirs) === identity,
    );
  }, [openings.value]);
  const isBegun = ({ model }: { model: string }) => model !== assignment.start.model;
  // A draft in which only the name was typed must not hide one with a model.
  const latest =
    attempts.find(({ workspace }) => isBegun(workspace)) ?? (draft.value ? undefined : attempts[0]);
  if (!latest || latest.id === draft.value?.id || isBegun(workspace.value)) return null;
  return (
    <p class="callout">
      You have worked on this exercise before. <Resume draftId={latest.id} />
    </p>
  );
}

/** Undo brings back only the model, so the student's own constants and declarations stay. */
function startAgain({ model, constants }: Assignment["start"]): void {
  update({ model, constants: { ...workspace.peek().constants, ...constants } });
}

function Student({ assignment }: { assignment: Assignment }) {
  const attempt = useAssignedAttempt(assignment);
  const { task, hint, start, student } = assignment;
  return (
    <>
      <fieldset class="card" aria-label="Exercise">
        <h3>Exercise</h3>
        <SavedWork assignment={assignment} />
        <p class="written">{task}</p>
        <Goals assignment={assignment} attempt={attempt} />
        <div class="row">
          <button
            type="button"
            title="Undo in the editor brings your model back"
            onClick={() => startAgain(start)}
          >
            Open the starting model
          </button>
          <button type="button" class="primary" onClick={attempt.submit}>
            Check my model
          </button>
        </div>
        <OtherTerms terms={start} />
        <Status attempt={attempt} />
        {hint.trim() && (
          <details>
            <summary>A hint</summary>
            <p class="written">{hint}</p>
          </details>
        )}
      </fieldset>
      <div class="card">
        <h3>Hand it in</h3>
        <TextField
          label="Your name"
          class="grow"
          value={student}
          onInput={(name) => revise({ student: name })}
        />
        <SharedLink label="Link to hand in" to={workspace.value} />
        <p class="muted">
          Send this link to whoever set the exercise. Nothing in it is secret: anyone who has it can
          read your name and your model.
        </p>
      </div>
    </>
  );
}

function close(): void {
  const { assignment, solved } = workspace.peek();
  removePart("The exercise was removed.", { assignment: undefined, solved: undefined }, (now) =>
    now.assignment ? undefined : { assignment, solved },
  );
}

export function AssignmentPane() {
  const { assignment, title } = workspace.value;
  if (!assignment) return null;
  return (
    <article>
      <header>
        <h2 class="written">{assignment.authoring ? "Set an exercise" : title}</h2>
        <IconButton label="Remove the exercise" onClick={close}>
          <X />
        </IconButton>
      </header>
      {assignment.authoring ? (
        <Author assignment={assignment} />
      ) : (
        <Student assignment={assignment} />
      )}
    </article>
  );
}
