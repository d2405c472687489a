import type { Position, Run } from "../../core/api";
import { workspace } from "../../state/workspace/store";
import { Owner } from "../Owner";
import { judgement } from "./Timeline";
import { isUsers, type Side, undone } from "./turns";

/** How the run has turned out. Before its end, only bad news is told. */
function verdict({ fate, ended }: Run, side: Side): string {
  if (!fate) return "";
  const takesSides = side === "coalition" || side === "opponents";
  const isWon = fate.coalition_wins === (side !== "opponents");
  if (!ended) return isWon ? "" : `${takesSides ? "This run is lost. " : ""}${fate.text}`;
  const result = takesSides && (isWon ? "You have won." : "You have lost.");
  return [fate.text, result].filter(Boolean).join(" ");
}

export function Status({ run, position }: { run: Run; position: Position }) {
  const { side } = workspace.value.play;
  const last = side === "neither" ? undefined : run.played[undone(run, side)];
  const news = verdict(run, side);
  return (
    <p role="status" class={run.ended ? "callout" : "turn"}>
      {run.ended ? (
        [run.ended, news].filter(Boolean).join(" ")
      ) : (
        <>
          {isUsers(position, side) ? "Your move" : "Next to move"}
          {position.owner && ": "}
          <Owner name={position.owner} /> {news && <span class="loss">{news} </span>}
        </>
      )}
      {last?.loss !== undefined && (
        <span class={last.loss ? "loss" : "muted"}>Your last move was {judgement(last)}.</span>
      )}
    </p>
  );
}
