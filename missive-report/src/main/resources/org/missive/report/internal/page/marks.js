// How each kind of layer is drawn. Given a layer's columns, a mark returns any of:
//   x, y     the values that the axes must reach
//   series   what ECharts draws
//   at(x)    the position nearest to the pointer and the text for it, for marks that are read along the x axis
// Missing numbers arrive as null.
const INK = "#1b2430";
const SOFT = "#5a6675";
const PALETTE = ["#1f62b8", "#d9660b", "#12917a", "#b83a7c", "#7655c4", "#9a7b00", "#3aa2d6", "#c23b32", "#5f8a1e", "#66717f"];
const DIVERGING = ["#1c4f96", "#5b93cf", "#b9d3ea", "#f7f6f2", "#f6cba4", "#e08442", "#a8430d"];
const SEQUENTIAL = ["#f3f7fb", "#c3dbee", "#7fb2da", "#3d80c1", "#1c4f96", "#12295a"];

const present = (row) => row.every((value) => value !== null);
const rowsOf = (...columns) => columns[0].map((_, i) => columns.map((column) => column[i]));

function extent(values) {
  const known = values.filter((value) => value !== null);
  return [known.reduce((a, b) => Math.min(a, b), Infinity), known.reduce((a, b) => Math.max(a, b), -Infinity)];
}

function nearest(values, target) {
  return values.reduce((best, value, i) => (Math.abs(value - target) < Math.abs(values[best] - target) ? i : best), 0);
}

const DAY = 864e5;
const dateText = (days) => new Date(days * DAY).toISOString().slice(0, 10);

/** Formats numbers with the digits that tell these values apart. */
function formatFor(values, axis) {
  if (axis?.dates) return dateText;
  const [least, greatest] = extent(values);
  return (value) => {
    if (value === null) return "NA";
    if (Number.isInteger(value) && Math.abs(value) < 1e12) return String(value);
    const extra = greatest > least ? Math.ceil(Math.log10(Math.abs(value) / (greatest - least))) : 0;
    return short(Number(value.toPrecision(Math.min(15, 4 + Math.max(0, extra)))));
  };
}

function short(value) {
  const size = Math.abs(value);
  return size !== 0 && (size < 1e-4 || size >= 1e8) ? value.toExponential().replace("e+", "e") : String(value);
}

/** A tooltip. It is built as a node, so that no label is ever read as markup. */
function tip(...lines) {
  return Object.assign(document.createElement("div"), { className: "tip", textContent: lines.filter(Boolean).join("\n") });
}

const hover = (lines) => ({ trigger: "item", formatter: ({ dataIndex }) => tip(...lines(dataIndex)) });

/** A series of shapes. draw(i, at, box) gives those of item i, where at(x, y) is a position in pixels. */
function shapes(count, draw, tooltip) {
  return {
    type: "custom",
    clip: true,
    silent: !tooltip,
    tooltip: tooltip ?? { show: false },
    data: Array.from({ length: count }, (_, i) => i),
    encode: { x: -1, y: -1 },
    renderItem: ({ dataIndex, coordSys }, api) => ({
      type: "group",
      children: draw(dataIndex, (x, y) => api.coord([x, y]), coordSys),
    }),
  };
}

const polygon = (points, fill, opacity) => ({ type: "polygon", shape: { points }, style: { fill, opacity } });
const stroke = (points, colour, lineWidth, more) => ({ type: "polyline", shape: { points }, style: { stroke: colour, fill: null, lineWidth, ...more } });
const disc = ([cx, cy], r, fill) => ({ type: "circle", shape: { cx, cy, r }, style: { fill, stroke: "#fff", lineWidth: r > 2 ? 1 : 0 } });
const block = ([x1, y1], [x2, y2], fill, opacity = 1) => polygon([[x1, y1], [x2, y1], [x2, y2], [x1, y2]], fill, opacity);
const guide = (ends) => ({ series: [shapes(1, (_, at, box) => [stroke(ends(at, box), "#8a95a3", 1, { lineDash: [4, 4] })])] });

/** The runs of rows between gaps. */
function runsOf(rows) {
  const runs = [[]];
  for (const row of rows) present(row) ? runs.at(-1).push(row) : runs.push([]);
  return runs.filter((run) => run.length > 0);
}

function scatter([x, y], { name, plot }, symbolSize, itemStyle) {
  const data = rowsOf(x, y).filter(present);
  const [showX, showY] = [formatFor(x, plot.x), formatFor(y)];
  const tooltip = hover((i) => [name, `${plot.x.label || "x"}: ${showX(data[i][0])}`, `${plot.y.label || "y"}: ${showY(data[i][1])}`]);
  return { x, y, series: [{ type: "scatter", data, symbolSize, itemStyle, tooltip, progressive: 0 }] };
}

/** The pieces of one contour of a grid, by marching squares. */
function contour(x, y, value, level) {
  const pieces = [];
  for (let i = 1; i < x.length; i++) {
    for (let j = 1; j < y.length; j++) {
      const corners = [[i - 1, j - 1], [i, j - 1], [i, j], [i - 1, j]].map(([a, b]) => [x[a], y[b], value(a, b)]);
      if (!corners.every(present)) continue;
      const crossings = corners.flatMap((from, k) => {
        const to = corners[(k + 1) % 4];
        const share = (level - from[2]) / (to[2] - from[2]);
        return from[2] < level === to[2] < level ? [] : [[0, 1].map((c) => from[c] + share * (to[c] - from[c]))];
      });
      for (let k = 0; k < crossings.length; k += 2) pieces.push(crossings.slice(k, k + 2));
    }
  }
  return pieces;
}

/** Where the cells around some centres meet. */
function edgesOf(centres) {
  if (centres.length === 1) return [centres[0] - 0.5, centres[0] + 0.5];
  const padded = [2 * centres[0] - centres[1], ...centres, 2 * centres.at(-1) - centres.at(-2)];
  return padded.slice(1).map((centre, i) => (centre + padded[i]) / 2);
}

const MARKS = {
  line([x, y], { name, colour, plot }) {
    const show = formatFor(y);
    const lineStyle = { color: colour, width: x.length > 500 ? 1.2 : 2.2 };
    return {
      x, y,
      series: [{ type: "line", data: rowsOf(x, y), showSymbol: false, lineStyle, itemStyle: { color: colour }, emphasis: { disabled: true } }],
      at(pointer) {
        const i = nearest(x, pointer);
        return [x[i], `${name || plot.y.label || "value"}: ${show(y[i])}`];
      },
    };
  },

  band([x, lower, upper], { name, colour, labels: [meaning] }) {
    const runs = runsOf(rowsOf(x, lower, upper));
    const show = formatFor([...lower, ...upper]);
    const outline = (run, at) => [...run.map((row) => at(row[0], row[1])), ...run.map((row) => at(row[0], row[2])).reverse()];
    return {
      x, y: [...lower, ...upper],
      series: [shapes(runs.length, (i, at) => [polygon(outline(runs[i], at), colour, 0.17)])],
      at(pointer) {
        const i = nearest(x, pointer);
        return [x[i], `${name} ${meaning}: ${show(lower[i])} to ${show(upper[i])}`.trim()];
      },
    };
  },

  points: (columns, layer) => scatter(columns, layer, columns[0].length > 300 ? 4 : 6.5, { color: layer.colour, opacity: columns[0].length > 300 ? 0.55 : 0.85 }),

  dots: (columns, layer) => scatter(columns, layer, columns[0].length > 500 ? 3.2 : 4.8, { color: "#4d5a6a", opacity: columns[0].length > 500 ? 0.25 : 0.42 }),

  errors([x, y, lower, upper], { name, colour, plot }) {
    const rows = rowsOf(x, y, lower, upper).filter(present);
    const [showX, show] = [formatFor(x, plot.x), formatFor([...lower, ...upper])];
    const draw = ([x, y, lower, upper], at) => [stroke([at(x, lower), at(x, upper)], colour, 1.6, { opacity: 0.7 }), disc(at(x, y), 4, colour)];
    const lines = ([x, y, lower, upper]) => [name, `${plot.x.label || "x"}: ${showX(x)}`, `${plot.y.label || "y"}: ${show(y)}`, `${show(lower)} to ${show(upper)}`];
    return { x, y: [...y, ...lower, ...upper], series: [shapes(rows.length, (i, at) => draw(rows[i], at), hover((i) => lines(rows[i])))] };
  },

  rug([x], { colour }) {
    const tick = (left, floor) => stroke([[left, floor], [left, floor - 7]], colour, 1, { opacity: 0.45 });
    return { x, series: [shapes(1, (_, at, box) => x.map((value) => tick(at(value, 1)[0], box.y + box.height)))] };
  },

  horizontal: ([[y]]) => ({ y: [y], ...guide((at, box) => [box.x, box.x + box.width].map((left) => [left, at(1, y)[1]])) }),

  vertical: ([[x]]) => ({ x: [x], ...guide((at, box) => [box.y, box.y + box.height].map((top) => [at(x, 1)[0], top])) }),

  diagonal: (_, { ranges }) => guide((at) => ranges.x.map((x) => at(x, x))),

  density([x, height, [lower, median, upper], below], { colour }) {
    const heightAt = (value) => {
      const i = Math.max(1, x.findIndex((other) => other >= value));
      return height[i - 1] + ((height[i] - height[i - 1]) * (value - x[i - 1])) / (x[i] - x[i - 1] || 1);
    };
    const area = (from, to, at) => [
      at(from, 0),
      ...[from, ...x.filter((value) => value > from && value < to), to].map((value) => at(value, heightAt(value))),
      at(to, 0),
    ];
    const draw = (_, at) => [
      polygon(area(x[0], x.at(-1), at), colour, 0.07),
      polygon(area(lower, upper, at), colour, 0.2),
      stroke([at(median, 0), at(median, heightAt(median) || 1)], colour, 1.2),
    ];
    const line = MARKS.line([x, height], { colour });
    line.series[0].lineStyle.width = 1.6;
    return {
      x: [...x, median], y: [0, ...height], floor: "y", bare: true,
      series: [shapes(1, draw), ...line.series],
      at(pointer) {
        const i = nearest(x, pointer);
        return [x[i], `${(100 * below[i]).toFixed(1)}% lies below`];
      },
    };
  },

  intervals(columns, { colour, labels }) {
    const rows = rowsOf(...columns);
    const show = formatFor(columns.flat());
    const weight = rows.length > 100 ? 0.4 : rows.length > 40 ? 0.65 : 1;
    const draw = (i, at, box) => {
      if (!present(rows[i])) return [];
      const [lower, innerLower, estimate, innerUpper, upper] = rows[i].map((value) => at(value, i));
      return [
        block([box.x, at(0, i - 0.5)[1]], [box.x + box.width, at(0, i + 0.5)[1]], "transparent"),
        stroke([lower, upper], colour, 1.4 * weight, { opacity: 0.6 }),
        stroke([innerLower, innerUpper], colour, 3.6 * weight),
        disc(estimate, 4 * weight, INK),
      ];
    };
    const tooltip = hover((i) => [labels[i], `${show(rows[i][2])} (${show(rows[i][0])} to ${show(rows[i][4])})`]);
    return { x: columns.flat(), rows: rows.length, bare: true, series: [shapes(rows.length, draw, tooltip)] };
  },

  bars([values], { colour, plot }) {
    const show = formatFor([0, ...values]);
    const draw = (i, at) => [block(at(0, i - 0.34), at(values[i] ?? 0, i + 0.34), colour, 0.85)];
    return { x: [0, ...values], floor: "x", series: [shapes(values.length, draw, hover((i) => [plot.y.categories[i], show(values[i])]))] };
  },

  columns([edges, heights], { colour }) {
    const [showX, show] = [formatFor(edges), formatFor(heights)];
    const draw = (i, at) => {
      const [left, floor] = at(edges[i], 0);
      return [block([left + 1, floor], at(edges[i + 1], heights[i]), colour, 0.35)];
    };
    const tooltip = hover((i) => [`${showX(edges[i])} to ${showX(edges[i + 1])}`, show(heights[i])]);
    return { x: edges, y: [0, ...heights], floor: "y", series: [shapes(heights.length, draw, tooltip)] };
  },

  cells([x, y, values, reached = []], { plot }) {
    const [least, greatest] = extent([...values, ...reached]);
    const reach = Math.max(-least, greatest);
    const [colours, min, max] = least < 0 && greatest > 0 ? [DIVERGING, -reach, reach] : [SEQUENTIAL, least, greatest];
    const [across, up] = [edgesOf(x), edgesOf(y)];
    const [showX, showY, show] = [x, y, values].map((column) => formatFor(column));
    const place = (k) => [Math.floor(k / y.length), k % y.length];
    const draw = (k, at) => {
      if (values[k] === null) return [];
      const [i, j] = place(k);
      const fill = echarts.color.lerp((values[k] - min) / (max - min || 1), colours);
      const cell = block(at(across[i], up[j]), at(across[i + 1], up[j + 1]), fill);
      // An outline hides the seams between the cells of a surface.
      return [{ ...cell, style: { fill, stroke: plot.x.categories ? "#fff" : fill, lineWidth: 1 } }];
    };
    const tooltip = hover((k) => {
      const [i, j] = place(k);
      const name = (axis, index, number) => [axis.label, axis.categories?.[index] ?? number].filter(Boolean).join(": ");
      return [show(values[k]), name(plot.x, i, showX(x[i])), name(plot.y, j, showY(y[j]))];
    });
    const levels = plot.x.categories ? [] : [1, 2, 3, 4, 5, 6, 7, 8, 9].map((tenth) => min + (tenth * (max - min)) / 10);
    const pieces = levels.flatMap((level) => contour(x, y, (i, j) => values[i * y.length + j], level));
    const contours = (_, at) => pieces.map((piece) => stroke(piece.map((end) => at(...end)), INK, 0.6, { opacity: 0.4 }));
    return {
      x: across, y: up, tight: true,
      key: least <= greatest && { colours, ends: [max, min].map((end) => show(max - min > 0.1 * reach ? Number(end.toPrecision(3)) : end)) },
      series: [shapes(values.length, draw, tooltip), shapes(1, contours)],
    };
  },
};
