// Drawing a graph in columns from left to right, by Sugiyama's method: each box
// stands right of its inputs, a long wire gets a lane in each column that it
// crosses, and sweeps move everything towards the mean height of its neighbours.

const BOX_HEIGHT = 32, BOX_GAP = 8, LANE_HEIGHT = 7, COLUMN_GAP = 38, LETTER_WIDTH = 7.3, MARGIN = 4, SMALLEST_SCALE = 0.75;

// inColumns returns the boxes and lanes of each column, and the stops of each wire. It drops a wire that closes a circle.
function inColumns(nodes) {
  const boxes = new Map(nodes.map(node => [node.id, { node, before: [], after: [], lanes: [] }])), columns = [], wires = [];
  const put = (item, column) => (columns[(item.column = column)] ??= []).push(item);
  const link = (from, to) => (from.after.push(to), to.before.push(from));
  const visit = box => {
    if (box.seen) return box.column !== undefined;
    box.seen = true;
    const inputs = box.node.inputs.filter(input => boxes.has(input.id) && visit(boxes.get(input.id)));
    put(box, Math.max(0, ...inputs.map(input => boxes.get(input.id).column + 1)));
    for (const input of inputs) {
      const source = boxes.get(input.id), stops = [source];
      for (let column = source.column + 1; column < box.column; column++) {
        if (!source.lanes[column]) {
          put((source.lanes[column] = { before: [], after: [] }), column);
          link(stops.at(-1), source.lanes[column]);
        }
        stops.push(source.lanes[column]);
      }
      link(stops.at(-1), box);
      wires.push({ input, stops, target: box });
    }
    return true;
  };
  boxes.forEach(visit);
  return { columns, wires };
}

// arrange gives each item its place and width, and returns the size of the whole.
function arrange(columns) {
  const room = item => (item.node ? BOX_HEIGHT + BOX_GAP : LANE_HEIGHT);
  const height = Math.max(...columns.map(column => sum(column.map(room))));
  const stack = column => {
    let y = (height - sum(column.map(room))) / 2;
    for (const item of column) [item.y, y] = [y + room(item) / 2, y + room(item)];
  };
  const sweep = (order, side) => order.forEach(column => {
    for (const item of column) item.pull = item[side].length ? sum(item[side].map(other => other.y)) / item[side].length : item.y;
    stack(column.sort((a, b) => a.pull - b.pull));
  });
  columns.forEach(stack);
  for (let round = 0; round < 3; round++) {
    sweep(columns.slice(1).reverse(), "after");
    sweep(columns.slice(1), "before");
  }
  let x = MARGIN;
  for (const column of columns) {
    const letters = column.map(({ node }) => (node ? Math.max(node.label.length, 0.8 * node.caption.length) : 0));
    const width = 14 + LETTER_WIDTH * Math.max(...letters);
    for (const item of column) Object.assign(item, { x, width });
    x += width + COLUMN_GAP;
  }
  return { width: x - COLUMN_GAP + MARGIN, height };
}

function drawWire({ input, stops, target }, port) {
  const bend = (from, x, y) => `C${from.x + from.width + COLUMN_GAP / 2},${from.y} ${x - COLUMN_GAP / 2},${y} ${x},${y}`;
  const y = target.y + port * (BOX_HEIGHT - 6), ring = 3;
  const lanes = stops.slice(1).map((lane, i) => `${bend(stops[i], lane.x, lane.y)}h${lane.width}`);
  const d = `M${stops[0].x + stops[0].width},${stops[0].y}${lanes.join("")}${bend(stops.at(-1), target.x, y)}`;
  return svg("g", { class: input.loose ? "wire loose" : "wire" },
    svg("path", { d }), input.negated && svg("circle", { cx: target.x - ring, cy: y, r: ring }));
}

function drawBox({ node, x, y, width }) {
  return svg("g", { class: `box ${node.style ?? ""}`, transform: `translate(${x + width / 2} ${y})` },
    svg("title", {}, node.title),
    svg("rect", { x: -width / 2, y: -BOX_HEIGHT / 2, width, height: BOX_HEIGHT, rx: 6 }),
    svg("text", { y: -2 }, node.label), svg("text", { y: 11, class: "caption" }, node.caption));
}

// drawGraph draws nodes of the form {id, label, caption, title, style, inputs: [{id, negated, loose}]}.
// It returns the drawing, its boxes by id, and its wires.
function drawGraph(nodes, description) {
  const { columns, wires } = inColumns(nodes), { width, height } = arrange(columns);
  const drawn = [...Map.groupBy(wires, wire => wire.target).values()].flatMap(group =>
    group.sort((a, b) => a.stops.at(-1).y - b.stops.at(-1).y).map((wire, i) =>
      ({ from: wire.input.id, to: wire.target.node.id, element: drawWire(wire, (i + 0.5) / group.length - 0.5) })));
  const boxes = new Map(columns.flat().filter(item => item.node).map(box => [box.node.id, drawBox(box)]));
  const picture = svg("svg", { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": description },
    drawn.map(wire => wire.element), [...boxes.values()]);
  Object.assign(picture.style, { maxWidth: `${1.15 * width}px`, minWidth: `${SMALLEST_SCALE * width}px` });
  return { element: html("div", { class: "drawing", tabindex: 0 }, picture), boxes, wires: drawn };
}
