// The end of a translations module in dev. module.go declares namespace, keys,
// texts and i18next before it.
/* global namespace, keys, texts, i18next */

const { data } = import.meta.hot
const instances = knownInstances()
const before = data.last

// Importers do not run again, so the object that they hold takes the new keys.
const tree = before?.namespace === namespace ? copyInto(before.tree, keys) : keys
export default tree
data.last = { namespace, tree, languages: [...texts.keys()] }

import.meta.hot.accept((next) => {
  if (next && next.namespace !== namespace) import.meta.hot.invalidate('its namespace has a new hash')
})
if (before?.namespace === namespace) instances.forEach(update)

function copyInto(target, source) {
  for (const name of Object.keys(target)) if (!Object.hasOwn(source, name)) delete target[name]
  for (const [name, value] of Object.entries(source)) {
    target[name] = typeof value === 'object' && typeof target[name] === 'object' ? copyInto(target[name], value) : value
  }
  return target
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

function update(instance) {
  if (!instance.store) return
  const isInUse = [instance.options.ns].flat().includes(namespace)
  for (const language of new Set([...before.languages, ...texts.keys()])) {
    // A language that was never loaded is left to the backend, which gets the new text.
    const wasLoaded = instance.hasResourceBundle(language, namespace)
    if (!wasLoaded && !(isInUse && instance.languages?.includes(language))) continue
    if (wasLoaded) instance.removeResourceBundle(language, namespace)
    instance.addResourceBundle(language, namespace, JSON.parse(texts.get(language) ?? '{}'))
  }
  // This is the one event that react-i18next renders for by default.
  if (instance.language) instance.emit('languageChanged', instance.language)
}
