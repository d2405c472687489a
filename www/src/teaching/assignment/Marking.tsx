import { Download } from "lucide-preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { quickly } from "../../core/cores";
import { siteAddress } from "../../state/sharing";
import { workspace } from "../../state/workspace/store";
import type { Assignment } from "../../state/workspace/workspace";
import { WORKSPACE_EXTENSION } from "../../state/workspace/workspaceFile";
import { TextArea } from "../../ui/controls";
import { Drawer } from "../../ui/Drawer";
import { download } from "../../ui/download";
import { Message } from "../../ui/Message";
import { reportFailure } from "../../ui/notices";
import { revisionOf } from "./assignment";
import { countMet, csvRows, goalText, type Mark } from "./marks";
import { MOST_RETURNS } from "./returns";
import { chosenFiles, paste, pasted, roundOf, startRound, stopRound } from "./rounds";

function Row({
  mark: { student, fragment, verdict, remark },
  goals,
}: {
  mark: Mark;
  goals: number;
}) {
  const name = student || "No name";
  return (
    <tr>
      <th scope="row">
        {fragment ? (
          <a href={siteAddress() + fragment} target="_blank" rel="noopener">
            {name}
          </a>
        ) : (
          name
        )}
      </th>
      <td data-met={verdict?.passed}>
        {verdict
          ? `${verdict.passed ? "Solved" : "Not solved"}, ${countMet(verdict)} of ${goals}`
          : "Not checked"}
      </td>
      {Array.from({ length: goals }, (_, i) => (
        <td key={i} data-met={verdict?.goals[i]?.met}>
          {verdict && goalText(verdict.goals[i])}
        </td>
      ))}
      <td>
        <Message text={remark} />
      </td>
    </tr>
  );
}

function Marks({ goals, marks }: { goals: Assignment["goals"]; marks: Mark[] }) {
  return (
    <table class="plain marks" aria-label="Marks">
      <thead>
        <tr>
          <th scope="col">Student</th>
          <th scope="col">Goals met</th>
          {goals.map(({ says, ask }, i) => (
            <th key={i} scope="col" title={says || ask}>
              Goal {i + 1}
            </th>
          ))}
          <th scope="col">Remark</th>
        </tr>
      </thead>
      <tbody>
        {marks.map((one, i) => (
          <Row key={i} mark={one} goals={goals.length} />
        ))}
      </tbody>
    </table>
  );
}

function ReturnedFiles() {
  const input = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    if (input.current) input.current.files = chosenFiles.peek();
  }, []);
  return (
    <label class="field">
      <span>Returned files</span>
      <input
        ref={input}
        type="file"
        multiple
        accept={`.${WORKSPACE_EXTENSION}`}
        onChange={({ currentTarget }) => {
          chosenFiles.value = currentTarget.files;
        }}
      />
    </label>
  );
}

export function Marking({ assignment, onClose }: { assignment: Assignment; onClose: () => void }) {
  const round = roundOf(assignment);
  const marks = round?.marks ?? [];
  const running = round !== undefined && !round.controller.signal.aborted;
  const isStale = round !== undefined && revisionOf(round.assignment) !== revisionOf(assignment);
  const save = () =>
    quickly((core) => core.tableCsv(csvRows(round?.assignment ?? assignment, marks))).then(
      (csv) => download(`${workspace.peek().title} marks`, "csv", csv),
      reportFailure,
    );
  return (
    <Drawer title="Marking" onClose={onClose}>
      <div class="drawer-body stack">
        <p>
          Each returned model is checked against your own goals, constants and options. A student
          can still change what a label means, so look at a model before you give credit: its name
          opens it.
        </p>
        <TextArea
          label="Returned links"
          class="returns"
          rows={5}
          value={pasted.value}
          placeholder="One to a line. A name may stand before or after each."
          onInput={paste}
        />
        <ReturnedFiles />
        <div class="row">
          <button
            type="button"
            class="primary"
            onClick={() => (running ? stopRound(round) : startRound(assignment))}
          >
            {running ? "Stop" : "Mark"}
          </button>
          <p role="status" class="muted">
            {round && `${marks.length} of ${round.total} marked.`}
            {round?.isCut && ` Only the first ${MOST_RETURNS} are taken at a time.`}
          </p>
          <button
            type="button"
            class="quiet end"
            disabled={running || marks.length === 0}
            onClick={save}
          >
            <Download /> Marks as CSV
          </button>
        </div>
        {isStale && marks.length > 0 && (
          <p class="callout warning">
            The exercise has changed since these were marked. Mark them again.
          </p>
        )}
        {round && marks.length > 0 && <Marks goals={round.assignment.goals} marks={[...marks]} />}
      </div>
    </Drawer>
  );
}
