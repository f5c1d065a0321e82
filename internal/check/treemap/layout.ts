export interface Rect {
  x: number
  y: number
  width: number
  height: number
}

/**
 * Divides a rectangle among sizes, which are positive and sorted downwards. Each row lies along the shorter side of
 * what is left, and grows for as long as that brings its worst box closer to a square.
 */
export function squarify(sizes: number[], within: Rect): Rect[] {
  const scale = (within.width * within.height) / sizes.reduce((sum, size) => sum + size, 0)
  const areas = sizes.map((size) => size * scale)
  const rects: Rect[] = []
  let { x, y, width, height } = within
  while (rects.length < areas.length) {
    const start = rects.length
    const side = Math.min(width, height)
    const worst = (sum: number, smallest: number) =>
      Math.max((side ** 2 * areas[start]!) / sum ** 2, sum ** 2 / (side ** 2 * smallest))
    let end = start + 1
    let sum = areas[start]!
    while (end < areas.length && worst(sum + areas[end]!, areas[end]!) <= worst(sum, areas[end - 1]!)) sum += areas[end++]!

    const thickness = sum / side
    const isColumn = width >= height
    let offset = 0
    for (const area of areas.slice(start, end)) {
      const length = area / thickness
      rects.push(
        isColumn ? { x, y: y + offset, width: thickness, height: length } : { x: x + offset, y, width: length, height: thickness },
      )
      offset += length
    }
    if (isColumn) [x, width] = [x + thickness, width - thickness]
    else [y, height] = [y + thickness, height - thickness]
  }
  return rects
}
