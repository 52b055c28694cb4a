type Box = Record<'x' | 'y' | 'width' | 'height', number>;

/**
 * Where a canvas shows its picture, in CSS pixels from the inner edge of its border, as an event's `offsetX` counts.
 * Undefined for a canvas that is not laid out.
 */
export function contentBoxOf(canvas: HTMLCanvasElement | OffscreenCanvas): Box | undefined {
  if (!('clientWidth' in canvas && canvas.clientWidth && canvas.clientHeight)) return undefined;
  const style = getComputedStyle(canvas);
  const [x, y, right, bottom] = ['left', 'top', 'right', 'bottom'].map(
    (side) => parseFloat(style.getPropertyValue(`padding-${side}`)) || 0,
  );
  return { x, y, width: canvas.clientWidth - x - right, height: canvas.clientHeight - y - bottom };
}
