import { scaleLinear } from "d3-scale";
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import type { Position, Runs, Value } from "../../core/api";
import { colourOf } from "../../ui/colours";
import { Select } from "../../ui/controls";
import { counted, roughly } from "../../ui/format";
import { Message } from "../../ui/Message";
import { subject } from "../SubjectNote";
import { AXIS_HEIGHT, Axis, Figure, LETTER, UNITS } from "./Figure";
import { histogram } from "./histogram";
import { amount, summary, type Tally, tally, valueName } from "./summary";

const [TOP, PLOT, SHARE, MARGIN] = [36, 130, 84, 24];
const WIDEST_BAR = 28;

function Proved({
  at,
  text,
  width,
  bottom,
}: {
  at: number;
  text: string;
  width: number;
  bottom: number;
}) {
  return (
    <g>
      <line
        x1={at}
        x2={at}
        y1={4}
        y2={bottom}
        stroke="currentColor"
        stroke-width={1.5}
        stroke-dasharray="4 3"
      />
      <text
        x={at}
        dx={at > width / 2 ? -6 : 6}
        y={14}
        text-anchor={at > width / 2 ? "end" : "start"}
        font-weight={600}
      >
        {text}
      </text>
    </g>
  );
}

interface ProvedValue {
  value?: Value;
  label: string;
}

interface HistogramProps {
  values: number[];
  title: string;
  width: number;
  /** If it is to be marked. */
  proved?: ProvedValue;
}

function Histogram({ values, title, width, proved }: HistogramProps) {
  const bars = histogram(values);
  const mark = typeof proved?.value === "number" ? proved.value : undefined;
  const places = [
    ...bars.flatMap(({ from, to }) => [from, to]),
    ...(mark === undefined ? [] : [mark]),
  ];
  const [least, most] = [Math.min(...places), Math.max(...places)];
  // A single value gets room in proportion, so that a tiny one is not drawn at 0.
  const room = least === most ? Math.max(Math.min(1, most), most / 10) || 1 : 0;
  const x = scaleLinear([Math.max(0, least - room), most + room], [MARGIN, width - MARGIN]).nice();
  const y = scaleLinear([0, Math.max(...bars.map(({ count }) => count))], [TOP + PLOT, TOP]);
  const gaps = bars.slice(1).map(({ from }, i) => x(from) - x(bars[i]?.from ?? 0));
  const single = Math.max(2, Math.min(WIDEST_BAR, ...gaps) - 2);
  return (
    <>
      <Axis x={x} top={TOP} y={TOP + PLOT} title={title} />
      {bars.map(({ from, to, count }) => {
        const length = from === to ? single : x(to) - x(from) - 1;
        const middle = (x(from) + x(to)) / 2;
        const range = from === to ? roughly(from) : `${roughly(from)} to ${roughly(to)}`;
        return (
          <g key={from}>
            <title>{`${range}: ${counted(count, "run")}`}</title>
            <rect
              x={middle - length / 2}
              y={y(count) - 1}
              width={length}
              height={y(0) - y(count) + 1}
              fill={colourOf(0)}
            />
            {length >= String(count).length * (LETTER - 1) && (
              <text x={middle} y={y(count) - 5} text-anchor="middle">
                {count}
              </text>
            )}
          </g>
        );
      })}
      {mark !== undefined && (
        <Proved at={x(mark)} text={proved?.label ?? ""} width={width} bottom={TOP + PLOT} />
      )}
    </>
  );
}

interface ShareProps {
  sum: Tally;
  proved: ProvedValue;
  width: number;
}

/** The share of the runs on which the property holds, beside its proved probability. */
function Share({ sum: { count, least, most }, proved, width }: ShareProps) {
  const x = scaleLinear([0, 1], [MARGIN, width - MARGIN]);
  const bottom = SHARE - AXIS_HEIGHT;
  const bar = (from: number, to: number) => ({
    x: x(from / count),
    y: 22,
    width: x(to / count) - x(from / count),
    height: bottom - 22,
    fill: colourOf(2),
  });
  const title = `Share of the runs on which it holds${least < most ? " (pale: cut off)" : ""}`;
  return (
    <>
      <Axis x={x} top={22} y={bottom} title={title} />
      <rect {...bar(0, least)} />
      {least < most && <rect {...bar(least, most)} fill-opacity={0.25} />}
      <Proved at={x(Number(proved.value))} text={proved.label} width={width} bottom={bottom} />
    </>
  );
}

export function Spread({ runs, start, wanted }: { runs: Runs; start: Position; wanted: number }) {
  const [measure, setMeasure] = useState<"price" | "time">("price");
  const sum = tally(runs);
  const showsPrice = !runs.is_probability && measure === "price";
  // A run that was cut off stands where it had got to.
  const values = runs.runs
    .map(({ time, payoff, at_least = 0 }) => (showsPrice ? amount(payoff ?? at_least) : time))
    .filter(Number.isFinite);
  const cut = sum.cutOff > 0 ? ", or cut off" : "";
  const priceTitle = sum.cutOff > 0 ? "Price until a run is decided, or cut off" : "Price of a run";
  const title = showsPrice
    ? `${priceTitle}${sum.infinite > 0 ? ", where finite" : ""}`
    : `${UNITS[runs.unit]} until a run is decided${cut}`;
  const proved = {
    value: start.value,
    label: `proved ${valueName(runs, subject())} ${start.value_text}`,
  };
  const above = runs.is_probability && sum.count > 0 ? SHARE : 0;
  const draw = (width: number): ComponentChildren => (
    <>
      {above > 0 && <Share sum={sum} proved={proved} width={width} />}
      {values.length > 0 && (
        <g transform={`translate(0 ${above})`}>
          <Histogram
            values={values}
            title={title}
            width={width}
            proved={showsPrice ? proved : undefined}
          />
        </g>
      )}
    </>
  );
  return (
    <Figure
      name="runs"
      description="The spread of many runs"
      csv={runs.csv}
      height={above + (values.length > 0 ? TOP + PLOT + AXIS_HEIGHT : 0)}
      draw={draw}
    >
      <p role="status">
        <Message text={summary(runs, { wanted, proved: start, subject: subject() })} />
      </p>
      {!runs.is_probability && (
        <Select
          label="Spread of"
          caption="beside"
          value={measure}
          options={[
            ["price", "Price"],
            ["time", UNITS[runs.unit]],
          ]}
          onChange={setMeasure}
        />
      )}
    </Figure>
  );
}
