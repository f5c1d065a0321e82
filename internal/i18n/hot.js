// The end of a translations module in dev. module.go declares namespace, keys,
// texts and i18next before it.
/* global namespace, keys, texts, i18next */

const { data } = import.meta.hot
const instances = knownInstances()
const before = data.last?.namespace === namespace ? data.last : undefined
// For each group of keys that was handed out: what it holds, and what has been asked of it.
const uses = (data.uses ??= new WeakMap())

// While nothing has looked at a key that differs, importers need not run again, and the object that they hold takes the new keys.
const tree = watched(keys, before && !hasShownStale(before.tree, keys) ? before.tree : undefined)
export default tree
data.last = { namespace, tree, languages: [...texts.keys()] }

import.meta.hot.accept((next) => {
  if (next && next.namespace !== namespace) import.meta.hot.invalidate('its namespace has a new hash')
  else if (next && next.default !== tree) import.meta.translations.refuseKeys()
})
if (before) {
  instances.forEach(replaceTexts)
  import.meta.hot.on('vite:afterUpdate', render)
}

// Returns a group that has the source's keys and notes each look at them. It is `kept`, if that is one.
function watched(source, kept) {
  const use = uses.get(kept) ?? { held: {}, asked: new Set(), isListed: false }
  const { held } = use
  const old = { ...held }
  for (const name of Object.keys(old)) delete held[name]
  for (const [name, value] of Object.entries(source)) held[name] = typeof value === 'object' ? watched(value, old[name]) : value
  if (uses.has(kept)) return kept

  const ask = (trap) => (_, name) => (use.asked.add(name), Reflect[trap](held, name))
  const ownKeys = () => ((use.isListed = true), Reflect.ownKeys(held))
  const group = new Proxy(held, { get: ask('get'), has: ask('has'), getOwnPropertyDescriptor: ask('getOwnPropertyDescriptor'), ownKeys })
  uses.set(group, use)
  return group
}

// Whether a group gave an answer that the source would not give, or was frozen and cannot take it.
function hasShownStale(group, source) {
  const { held, asked, isListed } = uses.get(group)
  if (!Object.isExtensible(held) || (isListed && JSON.stringify(Object.keys(held)) !== JSON.stringify(Object.keys(source)))) return true
  return [...asked].some((name) => (uses.has(held[name]) && typeof source[name] === 'object' ? hasShownStale(held[name], source[name]) : held[name] !== source[name]))
}

// i18next keeps no list of what createInstance made, but each instance emits an event as it loads a namespace.
function knownInstances() {
  if (!i18next?.emit) return new Set()
  const emitter = Object.getPrototypeOf(Object.getPrototypeOf(i18next))
  const list = Symbol.for('devserver.i18next')
  if (!emitter[list]) {
    const { emit } = emitter
    Object.defineProperty(emitter, list, { value: new Set([i18next]) })
    emitter.emit = function (...args) {
      if (this.addResourceBundle && this.changeLanguage) emitter[list].add(this)
      return emit.apply(this, args)
    }
  }
  return emitter[list]
}

function replaceTexts(instance) {
  if (!instance.store) return
  const isInUse = [instance.options.ns].flat().includes(namespace)
  for (const language of new Set([...before.languages, ...texts.keys()])) {
    // A language that was never loaded is left to the backend, which gets the new text.
    const wasLoaded = instance.hasResourceBundle(language, namespace)
    if (!wasLoaded && !(isInUse && instance.languages?.includes(language))) continue
    if (wasLoaded) instance.removeResourceBundle(language, namespace)
    instance.addResourceBundle(language, namespace, JSON.parse(texts.get(language) ?? '{}'))
  }
}

// It waits for the end of the update, so that no component that was edited along with its texts renders its old code.
function render() {
  import.meta.hot.off('vite:afterUpdate', render)
  // This is the one event that react-i18next renders for by default.
  for (const instance of instances) if (instance.language) instance.emit('languageChanged', instance.language)
  import.meta.translations.renderTrans()
}
