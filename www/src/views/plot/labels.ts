import type { PropertyForm } from "../../core/api";
import { priceName, writeProperty } from "../../state/question/property";

/** What a value of this property is, for an axis. */
export function quantityLabel(form: PropertyForm | undefined): string {
  if (!form) return "Value";
  if (form.threshold && form.second) return quantityLabel(form.second);
  if (form.threshold) return "Holds (1) or not (0)";
  const what = form.quantity === "probability" ? "probability" : `expected ${priceName(form)}`;
  const text = `${form.direction ? { max: "maximum ", min: "minimum " }[form.direction] : ""}${what}`;
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** Where words would not tell a trade-off's objectives apart, they are named as they are written. */
function labelsOfPair(form: PropertyForm | undefined): (string | undefined)[] {
  if (!form?.second) return [];
  const alone = { name: undefined, coalition: undefined, second: undefined };
  const objectives = [form, form.second].map((objective) => ({ ...objective, ...alone }));
  const quantities = objectives.map((it) => quantityLabel({ ...it, direction: undefined }));
  return objectives.map(quantities[0] === quantities[1] ? writeProperty : quantityLabel);
}

/** The names of the two axes that some trade-offs share. */
export function objectiveLabels(forms: (PropertyForm | undefined)[]): [string, string] {
  const shared = (axis: number) => {
    const [label, ...others] = new Set(forms.map((form) => labelsOfPair(form)[axis]));
    return others.length === 0 ? label : undefined;
  };
  return [shared(0) ?? "First objective", shared(1) ?? "Second objective"];
}

/** The shortest names that tell the properties of one plot apart, and a label for their axis. */
export function labelProperties(texts: string[], forms: (PropertyForm | undefined)[]) {
  const undirected = forms.map((form) => form && { ...form, direction: undefined });
  const shared = [forms, undirected]
    .map((all) => [...new Set(all.map(quantityLabel))])
    .find((labels) => labels.length === 1);
  const rest = new Set(forms.map((form) => JSON.stringify({ ...form, coalition: 0 })));
  const byCoalition = rest.size === 1 && forms.every((form) => form?.coalition);
  const names = forms.map((form, i) => {
    if (forms.length === 1) return "";
    return byCoalition ? `<<${form?.coalition?.join(",")}>>` : (texts[i] ?? "");
  });
  return { names, quantity: shared?.[0] ?? "Value" };
}
