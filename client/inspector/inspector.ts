// <devserver-inspector>: the live props and state of components that have an "// inspect" comment.

import { element, Layer } from '../overlay/elements.ts'
import { familyOf } from '../react/families.ts'
import { originalOf } from '../react/guards.ts'
import type { Fiber } from '../react/fibers.ts'
import { functionOf, nameOf, nonEmptyRoots, renderingFiber } from '../react/trees.ts'
import css from './inspector.css'
import { preview } from './preview.ts'

const layer = new Layer('devserver-inspector', css)
const mostCards = 20
const gap = 8

/** Each marked function or class, with its name. It stays unset, and commits cost nothing, in an app with none. */
let marked: WeakMap<object, string> | undefined
let isDue = false

/** Marks a component, or with null the one that is rendering. `name` is that of the top-level declaration. */
export function inspect(component: unknown, name: string): void {
  let inner = (component ?? renderingFiber()?.type) as { $$typeof?: symbol; type?: unknown } | undefined
  while (inner?.$$typeof === Symbol.for('react.memo')) inner = inner.type as typeof inner
  const target = functionOf(inner)
  if (!target) return
  if (!marked) for (const event of ['scroll', 'resize']) addEventListener(event, redrawInspector, { capture: true, passive: true })
  const own = nameOf(target)
  ;(marked ??= new WeakMap()).set(latest(target), own === 'Anonymous' ? name || own : own)
  redrawInspector()
}

function latest(component: object): object {
  return familyOf(component)?.current ?? (originalOf(component) as object)
}

export function redrawInspector(): void {
  if (!marked || isDue) return
  isDue = true
  setTimeout(draw, 16)
}

function* descendants(parent: Fiber, enters: (fiber: Fiber) => boolean = () => true): Generator<Fiber> {
  const rest = parent.child ? [parent.child] : []
  for (let fiber = rest.pop(); fiber; fiber = rest.pop()) {
    yield fiber
    if (fiber.sibling) rest.push(fiber.sibling)
    if (fiber.child && enters(fiber)) rest.push(fiber.child)
  }
}

function draw(): void {
  isDue = false
  const cards: { card: HTMLElement; box: DOMRect }[] = []
  for (const root of nonEmptyRoots.keys()) {
    for (const fiber of descendants(root.current)) {
      const own = functionOf(fiber.type)
      const name = own && marked?.get(latest(own))
      const box = name && cards.length < mostCards && boxOf(fiber)
      if (box && box.bottom >= 0 && box.top <= innerHeight) cards.push({ card: cardOf(name, fiber), box })
    }
  }
  if (cards.length === 0) return layer.hide()
  layer.show(element('div', 'cards', ...cards.map(({ card }) => card)))
  const taken: DOMRect[] = []
  for (const { card, box } of cards) taken.push(place(card, box, taken))
}

/** Puts a card to the right of its component, or else below its right end, and clear of earlier cards. */
function place(card: HTMLElement, box: DOMRect, taken: DOMRect[]): DOMRect {
  const { offsetWidth: width, offsetHeight: height } = card
  const lastLeft = document.documentElement.clientWidth - width - gap
  const left = Math.max(Math.min(box.right + gap, lastLeft), 0)
  let top = Math.max(Math.min(box.right + gap <= lastLeft ? box.top : box.bottom + gap, innerHeight - height - gap), gap)
  for (const other of taken.toSorted((a, b) => a.top - b.top)) {
    if (left < other.right && other.left < left + width && top < other.bottom && other.top < top + height) top = other.bottom + gap / 2
  }
  card.style.translate = `${left}px ${top}px`
  return new DOMRect(left, top, width, height)
}

/** The box around all that a component renders. One that shows nothing has it in the corner. */
function boxOf(component: Fiber): DOMRect {
  const range = document.createRange()
  const boxes = [...descendants(component, ({ stateNode }) => !(stateNode instanceof Node))].flatMap(({ stateNode }) => {
    if (!(stateNode instanceof Node) || !stateNode.isConnected) return []
    range.selectNode(stateNode)
    return range.getBoundingClientRect()
  })
  if (boxes.length === 0) return new DOMRect()
  const [left, top] = [Math.min(...boxes.map((box) => box.left)), Math.min(...boxes.map((box) => box.top))]
  return new DOMRect(left, top, Math.max(...boxes.map((box) => box.right)) - left, Math.max(...boxes.map((box) => box.bottom)) - top)
}

interface HookState {
  memoizedState: unknown
  queue: { lastRenderedReducer?: unknown } | null
  next: HookState | null
}

/** A class's state by key, or the values of useState and useReducer in order. */
function stateOf({ stateNode, memoizedState }: Fiber): [string, unknown][] {
  if (stateNode) return Object.entries(memoizedState ?? {})
  const values: [string, unknown][] = []
  for (let hook = memoizedState as HookState | null; hook; hook = hook.next) {
    if (hook.queue?.lastRenderedReducer) values.push([String(values.length + 1), hook.memoizedState])
  }
  return values
}

function cardOf(name: string, fiber: Fiber): HTMLElement {
  return element('div', 'card', element('h1', '', name), ...section('props', Object.entries(fiber.memoizedProps ?? {})), ...section('state', stateOf(fiber)))
}

function section(title: string, values: [string, unknown][]): HTMLElement[] {
  const rows = values.map(([key, value]) => element('p', '', element('span', 'key', `${key}: `), preview(value), '\n'))
  return rows.length > 0 ? [element('h2', '', title), ...rows] : []
}
