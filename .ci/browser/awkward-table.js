// Prints a simulated table with markup in its labels, dates, very small numbers and many groups.
let state = 1;
const uniform = () => (state = (state * 48271) % 2147483647) / 2147483647;
const kinds = ["</script><img src=x onerror=alert(1)>", "{b} & {c|d}"];

console.log("event,kind,day,tiny,site");
for (let row = 0; row < 2400; row++) {
  const [time, size, site] = [uniform(), uniform(), Math.floor(60 * uniform())];
  const logOdds = Math.sin(7 * time) + (row % 2 ? 2 * size - 1 : Math.cos(6 * size)) + Math.sin(site * site);
  const day = new Date(Date.UTC(2020, 0, 1 + Math.floor(900 * time))).toISOString().slice(0, 10);
  console.log([uniform() * (1 + Math.exp(-logOdds)) < 1 ? "yes" : "no", kinds[row % 2], day, size * 1e-9, `<img src=${site}>`].join(","));
}
