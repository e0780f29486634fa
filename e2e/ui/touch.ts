/** A finger on the image of a device. Points are pixels of that image, which is shown whole. */
export async function fingerOn(panel, { width, height }, image = panel.image('Inspection')) {
  const session = await panel.page.context().newCDPSession(panel.page);
  const place = async ([x, y]) => {
    const box = await image.boundingBox();
    const scale = Math.min(box.width / width, box.height / height);
    return {
      x: box.x + box.width / 2 + (x - width / 2) * scale,
      y: box.y + box.height / 2 + (y - height / 2) * scale,
    };
  };
  const touch = (type, ...touchPoints) =>
    session.send('Input.dispatchTouchEvent', { type, touchPoints });
  return {
    async tap(point) {
      const { x, y } = await place(point);
      await panel.page.touchscreen.tap(x, y);
    },
    async drag(from, to) {
      await touch('touchStart', await place(from));
      await touch('touchMove', await place([(from[0] + to[0]) / 2, (from[1] + to[1]) / 2]));
      await touch('touchMove', await place(to));
      await touch('touchEnd');
    },
  };
}
