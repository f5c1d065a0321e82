// Draws the treemap. Names come from the project, so they enter the page only as text.

import { type Rect, squarify } from './layout.ts'
import { type Data, type Item, chainOf, leavesOf, trailOf, treeOf } from './tree.ts'

const LABEL_HEIGHT = 19
const INSET = 3
const MOST_ROWS = 100

const byId = (id: string) => document.getElementById(id)!
const data = JSON.parse(byId('data').textContent!) as Data
const root = treeOf(data)
const map = byId('map')
const search = byId('search') as HTMLInputElement

/** What fills the map, and what the panel describes. */
let zoomed = root
let selected: Item | undefined = root

function element(tag: string, className: string, ...content: (Node | string)[]): HTMLElement {
  const made = document.createElement(tag)
  made.className = className
  made.append(...content)
  return made
}

function format(bytes: number): string {
  if (bytes < 1e3) return `${bytes} B`
  return bytes < 1e6 ? `${(bytes / 1e3).toFixed(2)} kB` : `${(bytes / 1e6).toFixed(2)} MB`
}

const fullName = (item: Item) => item.module?.id ?? item.name
const total = (items: Item[]) => items.reduce((sum, item) => sum + item.bytes, 0)

function matches(): Item[] | undefined {
  const text = search.value.trim().toLowerCase()
  return text ? leavesOf(root).filter((item) => fullName(item).toLowerCase().includes(text)) : undefined
}

function select(item: Item): void {
  selected = item
  if (item.children.length > 0) zoomed = item
  else if (!trailOf(item).includes(zoomed)) zoomed = item.parent ?? root
  render()
}

function selecting(item: Item, control: HTMLElement): HTMLElement {
  control.addEventListener('click', () => select(item))
  return control
}

const packages = [...new Set(leavesOf(root).flatMap((item) => item.package ?? []))]

/** The project's own code is blue. Packages step round the other hues by the golden ratio, so neighbours differ. */
function hueOf(item: Item): number {
  return item.package ? 295 + 280 * ((0.75 + packages.indexOf(item.package) * 0.618) % 1) : 255
}

function drawMap(found: Item[] | undefined): void {
  const lit = found && new Set(found.flatMap(trailOf))
  const boxes = document.createDocumentFragment()
  const draw = (items: Item[], within: Rect, depth: number) => {
    const sized = items.filter((item) => item.bytes > 0)
    const rects = squarify(sized.map((item) => item.bytes), within)
    for (const [i, { x, y, width, height }] of rects.entries()) {
      if (width < 2 || height < 2) continue
      const item = sized[i]!
      const box = selecting(item, element('div', 'box'))
      box.title = `${fullName(item)}\n${format(item.bytes)}`
      box.style.cssText = `left:${x}px;top:${y}px;width:${width}px;height:${height}px;--depth:${Math.min(depth, 4)};
        --hue:${hueOf(item)};--chroma:${item.gzip === undefined ? 0.045 : 0.012}`
      box.classList.toggle('selected', item === selected)
      box.classList.toggle('faded', lit?.has(item) === false)
      if (width > 40 && height >= LABEL_HEIGHT) {
        box.classList.add('labelled')
        box.append(width < 220 && item.parent === root ? item.name.split('/').at(-1)! : item.name, element('small', '', format(item.bytes)))
      }
      boxes.append(box)
      if (item.children.length > 0 && width > 40 && height > 2 * LABEL_HEIGHT) {
        box.classList.add('group')
        const inner = { x: x + INSET, y: y + LABEL_HEIGHT, width: width - 2 * INSET, height: height - LABEL_HEIGHT - INSET }
        draw(item.children, inner, depth + 1)
      }
    }
  }
  draw(zoomed.children, { x: 0, y: 0, width: map.clientWidth, height: map.clientHeight }, 0)
  map.replaceChildren(boxes)
}

function rows(items: Item[], nameOf: (item: Item) => string): HTMLElement[] {
  const whole = total(items)
  const list = items.slice(0, MOST_ROWS).map((item) => {
    const row = element('button', 'row', element('span', '', nameOf(item)), element('small', '', format(item.bytes)))
    row.style.setProperty('--share', `${(100 * item.bytes) / whole}%`)
    return selecting(item, row)
  })
  return items.length > MOST_ROWS ? [...list, element('p', '', `and ${items.length - MOST_ROWS} more`)] : list
}

function describe(item: Item): HTMLElement[] {
  const facts = [`${format(item.bytes)} raw`]
  if (item.gzip !== undefined) facts.push(`${format(item.gzip)} gzip`)
  if (item !== root) facts.push(`${((100 * item.bytes) / root.bytes).toFixed(1)}% of all`)
  const parts = [element('h1', '', fullName(item)), element('p', '', facts.join(' · '))]
  if (item.gzip === undefined) parts.push(element('p', '', `in ${trailOf(item)[1]?.name}`))

  // A package came in by the module of it that is nearest to an input.
  const modules = item.module || item.package ? leavesOf(item).flatMap((leaf) => leaf.module ?? []) : []
  const [chain] = modules.map((module) => chainOf(module, data)).toSorted((a, b) => a.length - b.length)
  if (chain) parts.push(element('h2', '', 'Import chain'), element('ol', '', ...chain.map((id) => element('li', '', id))))
  if (item.children.length > 0) {
    parts.push(element('h2', '', item === root ? 'Files' : 'Contents'), ...rows(item.children, (child) => child.name))
  }
  return parts
}

function describeMatches(found: Item[]): HTMLElement[] {
  return [
    element('h1', '', found.length === 1 ? '1 match' : `${found.length} matches`),
    element('p', '', `${format(total(found))} raw`),
    element('h2', '', 'Largest first'),
    ...rows(found.toSorted((a, b) => b.bytes - a.bytes), fullName),
  ]
}

function render(): void {
  const found = matches()
  byId('trail').replaceChildren(...trailOf(zoomed).map((item) => selecting(item, element('button', '', item.name))))
  byId('details').replaceChildren(...(found && !selected ? describeMatches(found) : describe(selected ?? zoomed)))
  drawMap(found)
}

search.addEventListener('input', () => {
  selected = undefined
  render()
})
addEventListener('keydown', (event) => {
  if (event.key === 'Escape' && event.target !== search) select(zoomed.parent ?? root)
})
new ResizeObserver(() => drawMap(matches())).observe(map)
document.title = `${data.project}: bundle report`
render()
