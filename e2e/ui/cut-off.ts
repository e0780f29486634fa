/**
 * Runs in the page, and lists the texts of which a part cannot be seen or scrolled to. Names and
 * messages, which may have any length, are marked `clipped` or repeated in a `title`. Our own words must fit.
 */
export function cutOff() {
  const axes = [
    { overflow: 'overflowX', start: 'left', end: 'right', slack: () => 1 },
    // A line's box is higher than its letters.
    { overflow: 'overflowY', start: 'top', end: 'bottom', slack: (line) => line.height / 4 },
  ];

  /** Whether a box around the line hides some of it, before one is reached that scrolls. */
  function isHidden(line, element, { overflow, start, end, slack }) {
    for (let box = element; box; box = box.parentElement) {
      const style = getComputedStyle(box);
      if (['auto', 'scroll'].includes(style[overflow])) return false;
      const edges = box.getBoundingClientRect();
      // What is there for screen readers alone has a box of one pixel.
      if (style[overflow] !== 'visible' && edges.width <= 1) return false;
      const beyond = Math.max(edges[start] - line[start], line[end] - edges[end]);
      if (style[overflow] !== 'visible' && beyond > slack(line)) return true;
      if (style.position === 'fixed') return false;
    }
    return false;
  }

  const texts = new Set();
  const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) {
    const { parentElement, textContent } = walker.currentNode;
    // What is drawn on an image moves out of view with it.
    if (!textContent.trim() || parentElement.closest('.clipped, [title], svg')) continue;
    if (!parentElement.checkVisibility({ visibilityProperty: true })) continue;
    const range = document.createRange();
    range.selectNodeContents(walker.currentNode);
    const lines = [...range.getClientRects()];
    if (lines.some((line) => axes.some((axis) => isHidden(line, parentElement, axis)))) {
      texts.add(textContent.trim());
    }
  }

  // These hide nothing, but what spills out of them lies over their neighbours.
  const labels = 'button, a, label, th, dt, h2, h3, [role="tab"], button > span';
  for (const element of document.querySelectorAll(labels)) {
    const spills = element.clientWidth > 1 && element.scrollWidth > element.clientWidth + 1;
    if (spills && !element.closest('.clipped')) texts.add(element.textContent.trim());
  }
  return [...texts];
}
