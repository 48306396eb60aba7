// Turns a plot, as Plot.java writes it, into the options of an ECharts chart of a given width.
const FONT = { fontFamily: 'Inter, system-ui, "Segoe UI", Roboto, sans-serif', fontSize: 11.5, color: SOFT };
const ruler = document.createElement("canvas").getContext("2d");
ruler.font = `${FONT.fontSize}px ${FONT.fontFamily}`;
const widest = (texts) => Math.max(0, ...texts.map((text) => ruler.measureText(text).width));

function rangeOf(axis, side, marks) {
  if (axis.range) return axis.range;
  if (axis.categories) return [-0.5, axis.categories.length - 0.5];
  const rows = side === "y" && marks.find((mark) => mark.rows)?.rows;
  if (rows) return [-1 - rows / 50, rows + rows / 50];
  const [least, greatest] = extent(marks.flatMap((mark) => mark[side] ?? []).filter((value) => !axis.log || value > 0));
  if (least > greatest) return [1, 10];
  if (axis.log) return [10 ** Math.floor(Math.log10(least)), 10 ** Math.floor(Math.log10(greatest) + 1)];
  if (marks.some((mark) => mark.tight)) return [least, greatest];
  const margin = (greatest - least || Math.abs(least) || 1) * (side === "x" ? 0.025 : 0.06);
  return [least === 0 && marks.some((mark) => mark.floor === side) ? 0 : least - margin, greatest + margin];
}

const tickText = (value) => short(Number(value.toPrecision(13))).replace(/^-/, "−");

/** Roughly the labels that a numeric axis will get, for measuring. */
function likelyTicks([least, greatest]) {
  const step = 10 ** Math.floor(Math.log10((greatest - least) / 4));
  return [least, greatest, least + step, greatest - step].map((value) => tickText(Math.round(value / step) * step));
}

function numericAxis(axis, [min, max], splitNumber) {
  const ends = Boolean(axis.log || axis.range);
  return {
    type: axis.log ? "log" : "value",
    min, max, splitNumber,
    name: axis.label,
    nameLocation: "middle",
    nameTextStyle: { ...FONT, fontSize: 12, color: INK },
    axisLine: { show: false, onZero: false, lineStyle: { color: "#aab3bf" } },
    axisTick: { show: false },
    axisLabel: { ...FONT, formatter: tickText, hideOverlap: true, showMinLabel: ends || min === 0, showMaxLabel: ends },
    splitLine: { lineStyle: { color: "#edf0f4" } },
  };
}

/** For names and dates, marks are placed on a hidden numeric axis, and a second axis beside it carries the labels. */
function withLabels(numeric, { categories, dates }, position, label) {
  if (dates) {
    const axisLabel = { ...numeric.axisLabel, formatter: { year: "{yyyy}", month: "{MMM} {yyyy}", day: "{yyyy}-{MM}-{dd}" } };
    return [{ ...numeric, show: false }, { ...numeric, type: "time", position, min: numeric.min * DAY, max: numeric.max * DAY, axisLabel }];
  }
  if (!categories) return [numeric];
  const names = { ...numeric, type: "category", data: categories, position, min: null, max: null, splitLine: { show: false } };
  names.axisLabel = { ...FONT, color: INK, interval: 0, overflow: "truncate", ...label };
  return [{ ...numeric, show: false }, names];
}

function colourKey({ colours, ends }, left, top, height) {
  const colorStops = colours.map((color, i) => ({ color, offset: i / (colours.length - 1) }));
  const label = (text, y, verticalAlign) => ({ type: "text", x: left + 15, y, style: { ...FONT, fill: SOFT, text, verticalAlign } });
  return [
    { type: "rect", shape: { x: left, y: top, width: 10, height }, style: { fill: { type: "linear", x: 0, y: 1, x2: 0, y2: 0, colorStops } } },
    label(ends[0], top, "top"),
    label(ends[1], top + height, "bottom"),
  ].map((part) => ({ ...part, silent: true }));
}

function legendOf(names, colourOf, width) {
  let rows = names.length > 0 ? 1 : 0;
  let used = 0;
  for (const name of names) {
    const length = Math.min(160, widest([name])) + 30;
    [rows, used] = used + length > width - 10 ? [rows + 1, length] : [rows, used + length];
  }
  const data = names.map((name) => ({ name, itemStyle: { color: colourOf(name), opacity: 1 } }));
  const textStyle = { ...FONT, color: INK, width: widest(names) > 160 ? 160 : null, overflow: "truncate" };
  return { height: 22 * rows, option: { show: rows > 0, data, left: 0, top: 2, icon: "circle", itemWidth: 10, itemHeight: 10, itemGap: 11, textStyle } };
}

function tooltipOf(plot, marks) {
  const readable = marks.filter((mark) => mark.at).reverse();
  const show = formatFor(readable.flatMap((mark) => mark.x), plot.x);
  return {
    trigger: readable.length > 0 ? "axis" : "item",
    confine: true,
    borderColor: "#e1e5eb",
    padding: [6, 10],
    transitionDuration: 0,
    textStyle: { ...FONT, color: INK },
    axisPointer: { axis: "x", lineStyle: { color: "#8a95a3" } },
    formatter(series) {
      const pointer = series[0]?.axisValue;
      if (pointer === undefined) return "";
      const readings = readable.map((mark) => mark.at(pointer));
      const x = readings[nearest(readings.map(([position]) => position), pointer)][0];
      // A layer that ends before the pointer, or starts after it, has nothing to say there.
      const reaches = (mark) => extent(mark.x)[0] <= x && x <= extent(mark.x)[1];
      const lines = readings.filter((_, i) => reaches(readable[i])).map(([, text]) => text);
      return tip([plot.x.label, show(x)].filter(Boolean).join(": "), ...lines.slice(0, 12));
    },
  };
}

function chartOf(plot, width, small) {
  const names = [...new Set(plot.layers.map((layer) => layer.name).filter(Boolean))];
  const unnamed = plot.layers.some((layer) => !layer.name && ["line", "band", "points", "errors", "columns"].includes(layer.mark));
  const colourOf = (name) => PALETTE[name ? (names.indexOf(name) + (unnamed ? 1 : 0)) % PALETTE.length : 0];
  const ranges = {};
  const marks = plot.layers.map((layer) => MARKS[layer.mark](layer.columns, { ...layer, colour: colourOf(layer.name), plot, ranges }));
  Object.assign(ranges, { x: rangeOf(plot.x, "x", marks), y: rangeOf(plot.y, "y", marks) });

  const bare = marks.some((mark) => mark.bare) && !plot.y.categories;
  const key = marks.find((mark) => mark.key)?.key;
  const legend = legendOf(names, colourOf, width);
  const labelWidth = bare ? 0 : Math.min(0.38 * width, widest(plot.y.categories ?? (plot.y.log ? ranges.y.map(tickText) : likelyTicks(ranges.y))) + 2);
  const left = labelWidth + 10 + (plot.y.label ? 22 : 0);
  const right = key ? 34 + widest(key.ends) : 10;
  const nameWidth = Math.min(90, widest(plot.x.categories ?? []) + 2);
  const upright = plot.x.categories && nameWidth + 4 > (width - left - right) / plot.x.categories.length;
  const labelHeight = upright ? nameWidth : 14;
  const grid = { left, right, top: 10 + legend.height, bottom: labelHeight + 12 + (plot.x.label ? 22 : 0) };
  const rows = plot.y.categories?.length;
  const inner = rows ? rows * Math.max(14, Math.min(key ? 48 : 26, 330 / rows)) : small ? 88 : Math.min(key ? 340 : width > 700 ? 290 : 250, 0.6 * width);

  const tickWidth = widest(plot.x.dates ? ranges.x.map(dateText) : likelyTicks(ranges.x)) + (small ? 20 : 44);
  const x = numericAxis(plot.x, ranges.x, Math.max(3, Math.min(8, Math.floor((width - left - right) / tickWidth))));
  const y = numericAxis(plot.y, ranges.y, small ? 2 : 5);
  Object.assign(x, { nameGap: labelHeight + 15 }).axisLine.show = true;
  if (marks.every((mark) => (mark.x ?? []).every(Number.isInteger)) && ranges.x[1] - ranges.x[0] > 1.5) x.minInterval = 1;
  Object.assign(y, { nameGap: labelWidth + 16, inverse: Boolean(rows || marks.some((mark) => mark.rows)) });
  y.axisLabel.show = y.splitLine.show = !bare;
  const series = marks.flatMap((mark, i) => mark.series.map((one) => ({ ...one, name: plot.layers[i].name || undefined, z: 2 + i, zlevel: 0, progressive: 0 })));
  return {
    height: Math.round(inner + grid.top + grid.bottom),
    option: {
      animation: false,
      useUTC: true,
      backgroundColor: "#fff",
      textStyle: FONT,
      grid, series,
      legend: legend.option,
      tooltip: tooltipOf(plot, marks),
      graphic: key ? colourKey(key, width - right + 12, grid.top, inner) : [],
      xAxis: withLabels(x, plot.x, "bottom", { width: nameWidth, rotate: upright ? 90 : 0 }),
      yAxis: withLabels(y, plot.y, "left", { width: labelWidth }),
    },
  };
}
