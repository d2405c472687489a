import { check } from "../../state/answer/check";
import { givenValue } from "../../state/question/constants";
import { update, workspace } from "../../state/workspace/store";
import type { Workspace } from "../../state/workspace/workspace";
import { listed } from "../../ui/format";

/** All but the model that the goals are checked with. */
type Terms = Pick<Workspace, "constants" | "declarations" | "settings">;

/** Says where the page differs from an exercise, since its answer may then differ from a goal's. */
export function OtherTerms({ terms }: { terms: Terms }) {
  const now = workspace.value;
  const {
    declarations,
    settings: { engine, timeStep },
  } = terms;
  const constants = Object.entries(terms.constants).filter(
    ([name, value]) => value.trim() !== "" && value.trim() !== givenValue(name).trim(),
  );
  const differences = constants.map(([name, value]) => `${name}=${value}`);
  if (timeStep.trim() !== now.settings.timeStep.trim())
    differences.push("the exercise's time step");
  if (engine !== now.settings.engine) differences.push("the exercise's engine");
  if (declarations.trim() !== now.declarations.trim())
    differences.push("the exercise's declarations");
  if (differences.length === 0) return null;
  const adopt = () => {
    update({
      constants: { ...now.constants, ...Object.fromEntries(constants) },
      settings: { ...now.settings, engine, timeStep },
      declarations,
    });
    void check({ asked: false });
  };
  return (
    <p class="callout warning">
      The goals are checked with {listed(differences)}, unlike the answer on this page.{" "}
      <button type="button" class="link" onClick={adopt}>
        Use the same here
      </button>
    </p>
  );
}
