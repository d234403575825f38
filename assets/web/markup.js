// Panel lays out the whole page for each text whose size changes, which is dozens of times when a
// tab opens. One observer does it once for all that change together. It cannot be left out: Bokeh
// may miss that a plot beside the text has changed its size too.
const resizing = new ResizeObserver(() => {
  for (const root of Bokeh.index.roots) root.compute_layout?.()
})

export function render({model, el, view}) {
  view._after_resize = () => {}
  resizing.observe(view.el, {box: "border-box"})
  model.on("remove", () => resizing.unobserve(view.el))

  const show = () => { el.innerHTML = model.object }
  model.on("object", show)
  show()
}
