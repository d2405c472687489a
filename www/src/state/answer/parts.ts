// One check answers every question at every point of all ranges. Where questions have ranges of
// their own, that would repeat each answer for every value of the others' ranges.
import type { Remote } from "comlink";
import type { Request } from "../../core/api";
import type { CoreApi } from "../../core/worker";
import { rangesOf, withNeededConstants } from "../workspace/request";

/**
 * The requests that together answer all questions: `all` itself if they need the same ranges, and
 * otherwise one for each. `selections` has the `select` of each question.
 */
export async function partsOf(
  core: Remote<CoreApi>,
  all: Request,
  selections: number[],
): Promise<Request[]> {
  const narrowed = async (request: Request) => {
    const { outline } = await core.analyse({ ...request, constants: {} });
    return withNeededConstants(request, outline);
  };
  const hasAllRanges = (part: Request) => rangesOf(part).length === rangesOf(all).length;
  if (selections.length < 2 || rangesOf(all).length === 0) return [all];
  if (hasAllRanges(await narrowed({ model: all.model, constants: all.constants }))) return [all];
  const parts: Request[] = [];
  for (const select of selections) parts.push(await narrowed({ ...all, select }));
  return parts.every(hasAllRanges) ? [all] : parts;
}
