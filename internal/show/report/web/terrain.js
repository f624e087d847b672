// Painting a view's cells: bands of shade with contour lines, and patterns where a point is not feasible.

// These mirror view.go.
const UNDEFINED = 127, INFEASIBLE = 128, TALLEST = 4000;
const BANDS = 14;
const OUTSIDE = -1; // in place of a band, outside the feasible region

const decodeCells = view => Uint8Array.from(atob(view.cells), c => c.charCodeAt(0));
const channels = name => [1, 3, 5].map(i => parseInt(colour(name).slice(i, i + 2), 16));
const blend = (a, b, share) => a.map((x, i) => x + (b[i] - x) * share);

// transposed swaps the axes of a heat map.
function transposed(view, cells) {
  const [columns, rows] = [view.x.cells, view.y.cells];
  return { x: view.y, y: view.x, cells: cells.map((_, i) => cells[(i % rows) * columns + Math.floor(i / rows)]) };
}

// neighbours gives, for each pixel along a ruler, the two cells beside it and
// the weight of the second. Grid points are drawn as blocks, since nothing lies between them.
function neighbours(ruler, pixels, reversed) {
  return Array.from({ length: pixels }, (_, i) => {
    const place = (((reversed ? pixels - 1 - i : i) + 0.5) / pixels) * ruler.cells - 0.5;
    const at = clamp(ruler.grid ? Math.round(place) : place, 0, ruler.cells - 1);
    return [Math.floor(at), Math.ceil(at), at % 1];
  });
}

// terrainColours returns, for each band, its plain colour, that of its edge, and those where it is infeasible.
function terrainColours() {
  const [best, middle, worst, ink, card, soft] = ["best", "middle", "worst", "ink", "card", "soft"].map(channels);
  const bands = Array.from({ length: BANDS }, (_, band) => {
    const share = (2 * band) / (BANDS - 1);
    const plain = share < 1 ? blend(best, middle, share) : blend(middle, worst, share - 1);
    return { plain, edge: blend(plain, ink, 0.13), faded: blend(plain, card, 0.55), hatch: blend(plain, soft, 0.4) };
  });
  return { bands, card, soft };
}

// paintTerrain returns the image of {x, y, cells} at a size in device pixels.
function paintTerrain({ x, y, cells }, width, height) {
  const image = new ImageData(width, height), { bands, card, soft } = terrainColours();
  const across = neighbours(x, width, false), up = neighbours(y, height, true);
  const ratio = Math.round(clamp(window.devicePixelRatio, 1, 2)), period = 6 * ratio;
  const regions = new Int8Array(width); // of the last pixel painted in each column
  up.forEach(([row0, row1, v], py) => across.forEach(([column0, column1, u], px) => {
    let shade = 0, defined = 0, failing = 0;
    for (let corner = 0; corner < 4; corner++) {
      const cell = cells[(corner & 2 ? row1 : row0) * x.cells + (corner & 1 ? column1 : column0)];
      const weight = cell === UNDEFINED ? 0 : (corner & 2 ? v : 1 - v) * (corner & 1 ? u : 1 - u);
      defined += weight;
      shade += weight * (cell & ~INFEASIBLE);
      failing += cell & INFEASIBLE ? weight : 0;
    }
    const band = defined < 0.5 ? -1 : Math.floor(((shade / defined) * BANDS) / UNDEFINED + 1e-9);
    const region = band < 0 || failing > defined / 2 ? OUTSIDE : band;
    const before = px > 0 && py > 0 ? [regions[px], regions[px - 1]] : [region, region];
    regions[px] = region;
    let paint;
    if (before.some(other => (other === OUTSIDE) !== (region === OUTSIDE))) paint = soft;
    else if (band < 0) paint = px % period < ratio && py % period < ratio ? soft : card;
    else if (region === OUTSIDE) paint = (px + py) % period < ratio ? bands[band].hatch : bands[band].faded;
    else paint = before.some(other => other !== band) ? bands[band].edge : bands[band].plain;
    const at = 4 * (py * width + px);
    image.data.set(paint, at);
    image.data[at + 3] = 255;
  }));
  return image;
}
