// The map of a site, in metres: its field, plan and landmarks, with a legend and a scale bar.
import { element, symbol } from "./dom.js";
import { Drawing, label, stroke } from "./drawing.js";

const MAX_LABELS = 120;
// So few are labelled at any zoom, as a site's anchors are.
const FEW_LABELS = 20;

function triangle(pen, x, y) {
  pen.moveTo(x, y - 5);
  pen.lineTo(x + 4.5, y + 3);
  pen.lineTo(x - 4.5, y + 3);
  pen.closePath();
}

export class SiteMap {
  constructor(container, site, legendOpen) {
    this.map = L.map(container, {
      crs: L.CRS.Simple,
      center: [0, 0],
      zoom: 4,
      minZoom: -8,
      maxZoom: 11,
      zoomSnap: 0,
      wheelPxPerZoomLevel: 30,
      zoomAnimation: false,
      attributionControl: false,
    });
    this.keys = element("div", "");
    this.pointsM = [];
    this.addControls(legendOpen);
    // Leaflet hears only of the window's size, and a scroll bar changes the map's without it.
    new ResizeObserver(() => this.map.invalidateSize()).observe(container);
    this.siteLayers = [];
    this.levels = site.levels;
    this.level = "";
    if (site.levels.length) {
      this.addLevelChoice();
      this.showLevel(site.levels[0].name);
    } else {
      this.addSite(site);
    }
  }

  addLevelChoice() {
    this.choice = element("select", "", ...this.levels.map(({ name }) => element("option", "", name)));
    this.choice.id = "level";
    this.choice.onchange = () => this.showLevel(this.levels[this.choice.selectedIndex].name);
    const content = element("label", "legend", "Level ", this.choice);
    L.DomEvent.disableClickPropagation(content);
    Object.assign(L.control({ position: "topright" }), { onAdd: () => content }).addTo(this.map);
  }

  /** A name that the site does not have changes nothing. */
  showLevel(name) {
    const index = this.levels.findIndex((level) => level.name === name);
    if (index < 0 || name === this.level) {
      return;
    }
    for (const part of this.siteLayers.splice(0)) {
      part.remove();
    }
    this.level = name;
    this.choice.selectedIndex = index;
    this.pointsM = [];
    this.addSite(this.levels[index].layers);
    this.onLevel?.();
  }

  /** What is on no known level is shown on every one. */
  showsLevel(name) {
    return !name || !this.level || name === this.level;
  }

  addSite(site) {
    if (site.field) {
      const ramp = element("span", "ramp field");
      ramp.style.background = `linear-gradient(to right, ${site.field.colours})`;
      this.addSiteLayer(
        this.overlay(site.field.picture, { className: "field", opacity: 0.3 }),
        `field ${site.field.lowUt.toFixed(0)}`,
        ramp,
        `${site.field.highUt.toFixed(0)} µT`,
      );
    }
    if (site.plan) {
      this.addSiteLayer(this.overlay(site.plan, { className: "plan" }), "floor plan");
    }
    this.addLandmarks(
      "markers",
      site.markers,
      (pen, x, y) => pen.rect(x - 3.5, y - 3.5, 7, 7),
      ([id]) => id,
    );
    this.addLandmarks(
      "floor magnets",
      site.magnets,
      (pen, x, y) => pen.roundRect(x - 2, y - 2, 4, 4, 2),
      ([id, , , pattern]) => `${id} (${pattern})`,
    );
    for (const { kind, places } of site.points) {
      this.addLandmarks(kind, places, triangle, ([id]) => id);
    }
  }

  addControls(legendOpen) {
    const legend = element("details", "legend", element("summary", "", "Legend"), this.keys);
    legend.open = legendOpen;
    const bar = element("div", "scale");
    const corners = symbol((pen) => {
      pen.rect(-6, -6, 12, 12);
      pen.lineDashOffset = 4;
      stroke(pen, { colour: "#000", width: 2, dash: [8, 4] });
    });
    const fit = Object.assign(element("a", "", corners), { href: "#", title: "Show everything", role: "button" });
    L.DomEvent.on(fit, "click", (event) => {
      event.preventDefault();
      this.fit();
    });
    for (const [position, content] of [
      ["bottomleft", legend],
      ["bottomright", bar],
      ["topleft", element("div", "leaflet-bar", fit)],
    ]) {
      L.DomEvent.disableClickPropagation(content);
      Object.assign(L.control({ position }), { onAdd: () => content }).addTo(this.map);
    }
    // Leaflet's own bar stops at a metre, and floor magnets are a matter of millimetres.
    const rescale = () => {
      const mostM = 110 / 2 ** this.map.getZoom();
      const decadeM = 10 ** Math.floor(Math.log10(mostM));
      const lengthM = decadeM * [5, 2, 1].find((times) => times * decadeM <= mostM);
      bar.style.width = `${(110 * lengthM) / mostM}px`;
      bar.textContent = lengthM < 1 ? `${Math.round(100 * lengthM)} cm` : `${lengthM} m`;
    };
    this.map.on("zoom", rescale);
    rescale();
  }

  overlay({ url, boundsM: [west, south, east, north] }, options) {
    this.pointsM.push([south, west], [north, east]);
    return L.imageOverlay(
      url,
      [
        [south, west],
        [north, east],
      ],
      options,
    );
  }

  addLandmarks(name, landmarks, trace, describe) {
    const style = { colour: "#4a3b6b", width: 1.2 };
    const faint = { colour: "#4a3b6b60", width: 1 };
    const draw = (pen, view) => {
      const shown = landmarks.filter(([, xM, yM]) => view.shows(xM, yM));
      // More than this would be a solid block.
      const stride = Math.ceil(shown.length / 5000);
      for (let i = 0; i < shown.length; i += stride) {
        const [x, y] = [view.x(shown[i][1]), view.y(shown[i][2])];
        pen.beginPath();
        trace(pen, x, y);
        stroke(pen, shown.length > MAX_LABELS ? faint : style);
        if (shown.length <= (view.pxPerM > 20 ? MAX_LABELS : FEW_LABELS)) {
          label(pen, describe(shown[i]), x + 6, y + 14);
        }
      }
    };
    if (landmarks.length) {
      this.pointsM = this.pointsM.concat(landmarks.map(([, xM, yM]) => [yM, xM]));
      const key = symbol((pen) => {
        trace(pen, 0, 0);
        stroke(pen, style);
      });
      this.addSiteLayer(new Drawing(draw), key, name);
    }
  }

  addSiteLayer(layer, ...key) {
    this.siteLayers.push(this.addLayer(layer, ...key), this.keys.lastChild);
  }

  /** Adds a layer that its line of the legend turns on and off. */
  addLayer(layer, ...key) {
    const box = Object.assign(element("input", ""), { type: "checkbox", checked: true });
    box.onchange = () => (box.checked ? layer.addTo(this.map) : layer.remove());
    this.keys.append(element("label", "", box, ...key));
    return layer.addTo(this.map);
  }

  addKey(...key) {
    this.keys.append(element("span", "keyed", ...key));
  }

  /** Shows the site, and whatever the page's own function adds, as pairs of y and x. */
  fit() {
    const points = this.pointsM.concat(this.alsoFit?.() ?? []);
    if (points.length) {
      const below = this.keys.parentElement.offsetHeight + 16;
      this.map.fitBounds(points, {
        paddingTopLeft: [20, 20],
        paddingBottomRight: [20, below],
        maxZoom: 7,
        animate: false,
      });
    }
  }
}
