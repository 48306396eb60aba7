// Draws each figure at its present width, offers it as a file, and keeps a served page current.
const main = document.querySelector("main");

const sizes = new ResizeObserver((entries) => {
  // Drawing changes the height of what is observed, so it waits for the next task.
  for (const { target } of entries) setTimeout(() => draw(target));
});

function draw(holder) {
  const width = holder.clientWidth;
  const drawn = echarts.getInstanceByDom(holder);
  if (width === 0 || drawn?.getWidth() === width || matchMedia("print").matches) return;
  drawn?.dispose();
  const plot = JSON.parse(holder.nextElementSibling.textContent);
  const { option, height } = chartOf(plot, width, holder.closest(".small") !== null);
  holder.style.height = `${height}px`;
  echarts.init(holder, null, { renderer: "svg", width, height }).setOption(option);
  holder.querySelector("svg").setAttribute("viewBox", `0 0 ${width} ${height}`);
}

function download(figure) {
  const svg = figure.querySelector("svg").cloneNode(true);
  svg.removeAttribute("style");
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([new XMLSerializer().serializeToString(svg)], { type: "image/svg+xml" }));
  link.download = `${figure.querySelector("h3").textContent.replace(/[^\p{L}\p{N}]+/gu, " ").trim() || "plot"}.svg`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

function drawAll() {
  for (const holder of main.querySelectorAll(".plot")) {
    const button = document.createElement("button");
    button.textContent = "SVG";
    button.title = "Save this plot";
    button.onclick = () => download(holder.parentElement);
    holder.parentElement.append(button);
    try {
      draw(holder);
    } catch (error) {
      reportError(error);
    }
    sizes.observe(holder);
  }
}

function replaceContent(content) {
  const unfolded = [...main.querySelectorAll("details")].map((details) => details.open);
  const position = scrollY;
  sizes.disconnect();
  main.querySelectorAll(".plot").forEach((holder) => echarts.dispose(holder));
  main.innerHTML = content;
  main.querySelectorAll("details").forEach((details, i) => (details.open = unfolded[i] ?? details.open));
  drawAll();
  scrollTo(scrollX, position);
}

async function follow(source, every) {
  const lost = Object.assign(document.createElement("p"), {
    className: "warning",
    textContent: "The server does not answer, so this is the last state that it sent.",
  });
  for (let shown = null; ; ) {
    await new Promise((resolve) => setTimeout(resolve, every));
    const content = await fetch(source, { cache: "no-store" })
      .then((answer) => (answer.ok ? answer.text() : null))
      .catch(() => null);
    if (content === null) {
      main.before(lost);
    } else {
      lost.remove();
      if (content !== shown) replaceContent((shown = content));
    }
  }
}

drawAll();
if (main.dataset.source) follow(main.dataset.source, Number(main.dataset.every));
