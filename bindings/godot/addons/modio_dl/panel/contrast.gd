extends RefCounted
## Contrast calculations for colors.gd, with the ratio that WCAG 2 defines.
##
## A background is a list of the opaque colours that may be behind a text, because a translucent
## StyleBox or a texture has more than one.

const MIN_RATIO: float = 4.5
## The ratio that a backing aims for. It leaves room for coloured text and translucent buttons.
const BACKING_RATIO: float = 7.0
## A colour or a backing is adjusted in this many steps.
const STEPS: int = 10
## A texture is reduced to this many pixels a side before its colours are read.
const SAMPLE_SIZE: int = 8

# Caches _sample() by texture, because reading a texture back from the GPU is slow.
var _samples: Dictionary = {}


## Returns the lowest contrast ratio between [param text] and any of [param backgrounds].
static func ratio(text: Color, backgrounds: Array[Color]) -> float:
	var lowest: float = INF
	for background: Color in backgrounds:
		var front: float = _luminance(background.blend(text)) + 0.05
		var back: float = _luminance(background) + 0.05
		lowest = minf(lowest, maxf(front / back, back / front))
	return lowest


## Returns [param text], moved towards black or white only as far as MIN_RATIO requires.
static func readable(text: Color, backgrounds: Array[Color]) -> Color:
	var prefers_white: bool = ratio(Color.WHITE, backgrounds) > ratio(Color.BLACK, backgrounds)
	var extreme: Color = Color.WHITE if prefers_white else Color.BLACK
	for step: int in STEPS:
		var color: Color = text.lerp(extreme, float(step) / STEPS)
		# The margin covers rounding to 8 bits for each channel.
		if ratio(color, backgrounds) >= MIN_RATIO + 0.1:
			return color
	return extreme


## Returns the colour to draw over [param backgrounds] so that text can be readable on them. It is
## dark for light [param text] and light for dark text, and fully transparent if none is needed.
static func backing_for(text: Color, backgrounds: Array[Color]) -> Color:
	if maxf(ratio(Color.WHITE, backgrounds), ratio(Color.BLACK, backgrounds)) >= MIN_RATIO:
		return Color.TRANSPARENT
	var extreme: Color = Color.WHITE if text.get_luminance() > 0.5 else Color.BLACK
	var backing: Color = Color(extreme.inverted(), 0)
	while ratio(extreme, blend([backing], backgrounds)) < BACKING_RATIO:
		backing.a += 1.0 / STEPS
	return backing


## Returns the darkest and the lightest result of drawing any of [param layers] over any of
## [param backgrounds].
static func blend(layers: Array[Color], backgrounds: Array[Color]) -> Array[Color]:
	var darkest: Color = Color.WHITE
	var lightest: Color = Color.BLACK
	for layer: Color in layers:
		for background: Color in backgrounds:
			var color: Color = background.blend(layer)
			darkest = color if _luminance(color) < _luminance(darkest) else darkest
			lightest = color if _luminance(color) > _luminance(lightest) else lightest
	return [darkest, lightest]


## Returns the background that a text has when [param style] is drawn over [param backgrounds].
func behind_text(style: StyleBox, backgrounds: Array[Color]) -> Array[Color]:
	var flat: StyleBoxFlat = style as StyleBoxFlat
	if flat and flat.draw_center:
		return blend([flat.bg_color], backgrounds)
	var textured: StyleBoxTexture = style as StyleBoxTexture
	if not (textured and textured.draw_center and textured.texture):
		return backgrounds
	var key: Array = [textured.texture, textured.region_rect]
	if key not in _samples:
		_samples[key] = _sample(textured)
	var layers: Array[Color] = []
	for color: Color in _samples[key]:
		layers.append(color * textured.modulate_color)
	return blend(layers, backgrounds)


static func _luminance(color: Color) -> float:
	return color.srgb_to_linear().get_luminance()


# Returns colours from the middle of the texture, without its border. If the texture cannot be read,
# it returns black and white, which stand for any colour.
static func _sample(style: StyleBoxTexture) -> Array[Color]:
	var image: Image = style.texture.get_image()
	if image == null or (image.is_compressed() and image.decompress() != OK):
		return [Color.BLACK, Color.WHITE]
	var whole: Rect2 = Rect2(Vector2.ZERO, image.get_size())
	var region: Rect2 = style.region_rect if style.region_rect.has_area() else whole
	var middle: Rect2i = region.grow_individual(
		-style.texture_margin_left,
		-style.texture_margin_top,
		-style.texture_margin_right,
		-style.texture_margin_bottom
	)
	image = image.get_region(middle if middle.has_area() else Rect2i(region))
	image.resize(SAMPLE_SIZE, SAMPLE_SIZE, Image.INTERPOLATE_NEAREST)
	var colors: Array[Color] = []
	for y: int in SAMPLE_SIZE:
		for x: int in SAMPLE_SIZE:
			colors.append(image.get_pixel(x, y))
	return colors
