// Panel lays out the whole page for each text whose size changes, which is dozens of times when a
// tab opens. One observer does it once for all that change together. It cannot be left out: Bokeh
// may miss that a plot beside the text has changed its size too.
const resizing = new ResizeObserver(() => {
  for (const root of Bokeh.index.roots) root.compute_layout?.()
})

// A slider mostly changes numbers alone. Elements that stay keep their styles, and most of their layout.
function rewrite(shown, wanted) {
  const [old, fresh] = [[...shown.childNodes], [...wanted.childNodes]]
  if (old.length != fresh.length) return shown.replaceChildren(...fresh)
  fresh.forEach((node, k) => {
    if (old[k].isEqualNode(node)) return
    if (node.hasChildNodes() && old[k].cloneNode().isEqualNode(node.cloneNode())) rewrite(old[k], node)
    else old[k].replaceWith(node)
  })
}

export function render({model, el, view}) {
  view._after_resize = () => {}
  resizing.observe(view.el, {box: "border-box"})
  model.on("remove", () => resizing.unobserve(view.el))

  const show = () => rewrite(el, Object.assign(document.createElement("template"), {innerHTML: model.object}).content)
  model.on("object", show)
  show()
}
