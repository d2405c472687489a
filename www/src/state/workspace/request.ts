import type { Outline, Request } from "../../core/api";
import type { Workspace } from "./workspace";

export const isRange = (value: string) => value.includes(":");

/** What the workspace asks of the core. Blank questions and blank constants are left out. */
export function requestOf(w: Workspace): Request {
  const written = (text: string) => text.trim() !== "";
  const asked = written(w.properties[w.selected] ?? "");
  return {
    model: w.model,
    property_file: w.declarations,
    properties: asked ? w.properties.filter(written) : [],
    select: asked ? w.properties.slice(0, w.selected).filter(written).length : undefined,
    constants: Object.fromEntries(Object.entries(w.constants).filter(([, text]) => written(text))),
    front_point: w.plot.point,
    exact: w.settings.exact,
    verify: w.settings.verify,
    engine: w.settings.engine,
    time_step: w.settings.timeStep.trim() || undefined,
    limits: {
      states: w.settings.states,
      memory_mb: w.settings.memoryMb,
      seconds: w.settings.seconds,
    },
  };
}

/** The request for every question, whichever is selected. */
export function requestOfAll(w: Workspace): Request {
  const properties = w.properties.filter((text) => text.trim() !== "");
  return { ...requestOf(w), properties, select: undefined, front_point: undefined };
}

/** The workspace remembers values for constants that the present question has no use for. */
export function withNeededConstants(
  request: Request,
  outline: Pick<Outline, "undefined_constants">,
): Request {
  const needed = new Set(outline.undefined_constants.map(({ name }) => name));
  const given = Object.entries(request.constants ?? {});
  return { ...request, constants: Object.fromEntries(given.filter(([name]) => needed.has(name))) };
}

/** The constants that were given a range. */
export function rangesOf(request: Request): string[] {
  return Object.entries(request.constants ?? {})
    .filter(([, value]) => isRange(value))
    .map(([name]) => name);
}

/** Whether the two hand the core the same text, so that places in one are places in the other. */
export function sameText(a: Request, b: Request): boolean {
  return (
    a.model === b.model &&
    a.property_file === b.property_file &&
    a.select === b.select &&
    JSON.stringify(a.properties) === JSON.stringify(b.properties)
  );
}

export function sameRequest(a: Request, b: Request): boolean {
  const rest = (request: Request) => JSON.stringify({ ...request, model: undefined });
  return a.model === b.model && rest(a) === rest(b);
}
