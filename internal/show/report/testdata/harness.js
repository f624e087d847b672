// Drives the pages in the frames as a reader would, and writes what it sees into #findings.
"use strict";

function examine(frame) {
  const page = frame.contentDocument, view = frame.contentWindow;
  const all = selector => [...page.querySelectorAll(selector)];
  const press = key => page.body.dispatchEvent(new view.KeyboardEvent("keydown", { key, bubbles: true }));
  const text = selector => page.querySelector(selector)?.textContent ?? "";
  const faults = new Set();
  view.addEventListener("error", event => faults.add(event.message));

  const look = () => {
    if (page.documentElement.scrollWidth > page.documentElement.clientWidth) faults.add("the page overflows sideways");
    for (const plot of all(".plot")) {
      if (/NaN|Infinity|undefined|null/.test(plot.innerHTML)) faults.add("a plot has no number: " + plot.parentNode.id);
    }
    return {
      step: text("#stepper .controls span"),
      marks: all(".mark").length,
      current: text(".mark.current text"),
      cubes: Number(page.querySelector("#landscape .plot")?.dataset.cubes ?? 0),
      zoom: text("#landscape output"),
      axes: all("#landscape .name, #front .name").map(name => name.textContent).join(" against "),
    };
  };
  const after = (...keys) => { keys.forEach(press); return look(); };

  const seen = { sections: all("section").map(s => s.id).join(" "), legend: text("#landscape .legend"), text: text("header") + text("main") };
  const canvas = page.querySelector("canvas");
  const pixels = canvas?.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.buffer;
  seen.colours = new Set(new Uint32Array(pixels ?? 0)).size;
  seen.opened = look();
  seen.home = after("Home");
  seen.next = after("ArrowRight");
  all("#points tbody tr")[0]?.click();
  seen.picked = look();
  seen.zoomed = after("End", "+");
  for (const select of all("select")) {
    for (const option of select.options) {
      select.value = option.value;
      select.dispatchEvent(new view.Event("change"));
      look();
    }
  }
  seen.turned = look();
  all("input[type=checkbox]").forEach(box => box.click());
  for (let i = 0; i < 8; i++) after("+", "ArrowLeft");
  seen.foreign = all("img, iframe, a, b").length + all("script").length - 2;
  return { ...seen, faults: [...faults] };
}

addEventListener("load", () => {
  document.getElementById("findings").textContent = JSON.stringify([...document.querySelectorAll("iframe")].map(examine));
});
