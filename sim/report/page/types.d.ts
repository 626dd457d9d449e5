// What the page's scripts share. They are joined into one script, in the order of ../rules.mk.

declare const Chart: any;

type Value = number|string|boolean;

/** As sim/report/gather.c writes it. */
interface ReportData
{
    version: string;
    sources: string[];
    columns: string[];
    config_keys: Record<string, {unit: string, is_derived: boolean}>;
    /** By collector, as its description has it. */
    collector_charts: Record<string, {colour?: string, marker: string, hollow: boolean, dash: string}>;
    base_config: Record<string, Value>;
    fields: string[];
    /** By the number of runs: the half-width of a 95% interval, in standard errors. */
    interval_factors: Record<string, number>;
    points: StoredPoint[];
}

interface StoredPoint
{
    source: string;
    values: Record<string, Value>;
    /** What differs from base_config, with null for a key that is lacking. */
    config?: Record<string, Value|null>;
    runs: Run[];
}

interface Run
{
    name: string;
    status: string;
    failure?: string;
    command?: string;
    checksum?: string;
    input?: string;
    /** In the order of `fields`. A failed run has none. */
    figures?: (number|null)[];
    series?: Record<string, number[]>;
    units?: Record<string, number>[];
    is_abridged?: boolean;
}

/** One config, with a run for each seed. */
interface Point extends StoredPoint
{
    /** From 1. */
    number: number;
    /** "ok" only if every run's is. */
    status: string;
}

interface Estimate
{
    mean: number;
    low?: number;
    high?: number;
}

interface Measure
{
    title: string;
    unit: string;
    of(run: Run, point: Point): number|undefined;
    /** Where a linear axis starts, if not at 0. */
    origin?: number;
    definition?: string;
}

interface Style
{
    colour: string;
    shape: string;
    isHollow: boolean;
    dash: number[];
}

interface Axis
{
    title: string;
    unit: string;
    isLog?: boolean;
    /** With these, a mark's x is an index into them. */
    categories?: string[];
    ticks?: number[];
    min?: number;
    max?: number;
    /** A value that must fit, so that panels share a scale. */
    reach?: number;
}

/** One without a y is a gap, and `remark` may say why. */
interface Mark
{
    x: number;
    y?: number;
    low?: number;
    high?: number;
    xLow?: number;
    xHigh?: number;
    remark?: string;
    style?: Style;
}

interface Series
{
    label: string;
    style: Style;
    marks: Mark[];
}

interface Panel
{
    title: string;
    x: Axis;
    series: Series[];
}

/** A chart as the user sees and saves it: one or more panels with one legend. Bars and rows run sideways. */
interface Figure
{
    id: string;
    title: string;
    kind: 'lines'|'timeline'|'dots'|'bars'|'rows';
    y: Axis;
    panels: Panel[];
    notes: string[];
}
