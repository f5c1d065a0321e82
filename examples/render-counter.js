// A component transform that counts renders. Read `renderCounts` in the browser's console.

const counts = (globalThis.renderCounts ??= {})

export default function renderCounter({ filename, components }) {
  return (Component, id) => {
    const name = components[id].displayName ?? filename.split(/[\\/]/).pop()
    // A proxy keeps the function's name, length and statics.
    const counted = (render) =>
      new Proxy(render, {
        apply(target, self, args) {
          counts[name] = (counts[name] ?? 0) + 1
          return Reflect.apply(target, self, args)
        },
      })

    if (Component.prototype?.render) Component.prototype.render = counted(Component.prototype.render)
    else if (Component.render) Component.render = counted(Component.render) // forwardRef
    else if (!Component.prototype?.isReactComponent) return counted(Component)
    return Component
  }
}
