// Takes the waste out of Bokeh's painting, which is most of what a slider costs the browser.
{
  // Bokeh asks the browser for each line's and label's style, in case a style sheet sets it. None
  // of ours does, and each question makes the browser work out the page's styles again.
  Bokeh.require("core/visuals/visual").VisualProperties.prototype._get_css_value = () => ""

  // Bokeh colours an image with several calls for each pixel, into new memory every time. Ours all
  // have a linear scale with set ends, and most of their pixels are empty.
  const tables = new WeakMap()
  function colourTable(mapper) {
    const {palette, low, high} = mapper
    if (!tables.has(palette)) {
      const middles = palette.map((_, k) => low + (k + 0.5) * (high - low) / palette.length)
      tables.set(palette, new Uint32Array(mapper.rgba_mapper.v_compute(middles).buffer))
    }
    return tables.get(palette)
  }

  const image = Bokeh.require("models/glyphs/image").ImageView.prototype
  image._flat_img_to_buf8 = function (values) {
    const [rows, columns] = values.shape
    if (this.picture?.width != columns || this.picture.height != rows) this.picture = new ImageData(columns, rows)
    const mapper = this.model.color_mapper
    const [table, pixels] = [colourTable(mapper), new Uint32Array(this.picture.data.buffer)]
    colour(new Float32Array(values.buffer), mapper.low, table.length / (mapper.high - mapper.low), table, pixels)
    return this.picture
  }
  function colour(values, low, perUnit, table, pixels) {
    const last = table.length - 1
    for (let k = 0; k < pixels.length; k++) {
      const step = (values[k] - low) * perUnit
      pixels[k] = step != step ? 0 : table[step >= last ? last : step > 0 ? step | 0 : 0]
    }
  }
  image._set_image_data_from_buffer = function (k, picture) {
    this.image_data[k] = this._get_or_create_canvas(k)
    this.image_data[k].getContext("2d", {willReadFrequently: true}).putImageData(picture, 0, 0)
  }

  // Bokeh measures every axis's labels twice for each paint. New data alone cannot change them.
  const plot = Bokeh.require("models/plots/plot_canvas").PlotView.prototype
  const checkLayout = plot._invalidate_layout_if_needed
  plot._invalidate_layout_if_needed = function () {
    const dataAlone = [...this._invalidated_painters].every(view => view.model.type == "GlyphRenderer")
    if (this._needs_layout || this._invalidate_all || !dataAlone) checkLayout.call(this)
  }

  // Each layer has an empty element that follows its outline, for others to hang on. None does.
  Bokeh.require("models/renderers/glyph_renderer").GlyphRendererView.prototype.update_position = () => {}

  // Nothing reads this, and each release of a handle would be a second message for the server.
  const slider = Bokeh.require("models/widgets/sliders/abstract_slider").AbstractSliderView.prototype
  slider._change = slider._slide
}
