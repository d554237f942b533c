extends VBoxContainer
## Draws a page for [ModioLoginPanel]. It puts each item into its control and hides the other
## controls.

signal button_pressed(key: String)
signal link_pressed(url: String)

const Library: GDScript = preload("../modio_library.gd")
const Colors := preload("colors.gd")
const Fonts: GDScript = preload("fonts.gd")
const Layout: GDScript = preload("layout.gd")
const ReadableText := preload("readable_text.gd")
const TermsView: GDScript = preload("terms_view.gd")
const UiStrings: GDScript = preload("ui_strings.gd")

## The unique name of the control for each item key.
const BY_KEY: Dictionary = {
	"go_to": "GoTo",
	"enter_code": "Enter",
	"expires_in": "Countdown",
	"terms_addresses": "Addresses",
	"open_browser": "Browser",
	"agree": "Agree",
	"retry": "Retry",
	# sign_in shares this control with retry, because games may look it up by that name.
	"sign_in": "Retry",
	"continue": "Continue",
	"sign_out": "SignOut",
	"cancel": "Cancel",
	"decline": "Cancel",
}
## The unique name of the control for an item whose key is not in BY_KEY.
const BY_KIND: Dictionary = {
	Library.Item.TITLE: "Title",
	Library.Item.HEADLINE: "Headline",
	Library.Item.TEXT: "Detail",
	Library.Item.TERMS: "TermsText",
	Library.Item.URL: "Url",
	Library.Item.CODE: "Code",
	Library.Item.NOTE: "ErrorName",
}

var _strings: UiStrings = UiStrings.new()
# Maps each visible control to the item that it shows.
var _items: Dictionary = {}

@onready var _fonts: Fonts = %Fonts
@onready var _layout: Layout = %Frame
@onready var _terms_view: TermsView = %TermsView
@onready var _readable_text: ReadableText = ReadableText.new(self)


func _ready() -> void:
	add_child(Colors.new(), false, INTERNAL_MODE_BACK)
	for button: Button in $Buttons.get_children():
		button.pressed.connect(_on_pressed.bind(button))


## Draws [param page]. If [param is_new] is false, only the texts have changed since the last call.
func display(page: Dictionary, language: String, is_new: bool) -> void:
	_strings.language = language
	var before: Dictionary = _items
	var texts: Dictionary = {}
	var links: Array[Dictionary] = []
	_items = {}
	for item: Dictionary in page.items:
		var control: Control = _control_for(item)
		if control:
			var text: String = _strings.text_for(item)
			texts[control] = "%s\n%s" % [texts[control], text] if control in texts else text
			_items[control] = item
		elif item.kind == Library.Item.LINK:
			links.append(item)

	for control: Control in before:
		if control not in _items:
			control.hide()
			control.set("text", "")
	for control: Control in _items:
		control.set("text", texts[control])
		control.set("disabled", not _items[control].enabled)
		control.show()
	if is_new:
		_terms_view.visible = %TermsText in _items
		_terms_view.display(links)
		var status: Dictionary = page.get("status", {})
		var has_code: bool = %Code in _items
		(%CodeView as Control).visible = has_code
		(%Qr as TextureRect).texture = ModioLoginCode.new(status).qr_texture if has_code else null
	_readable_text.describe()
	_fonts.language = page.get("language", "")
	_layout.fit(is_new)


## Returns the control that takes the focus for the page's terms or code, or null if it has neither.
func text_to_read() -> Control:
	return _readable_text.focus_target()


## Returns the button for an item key, or null if the page has no such button.
func button_for(key: String) -> Button:
	for control: Control in _items:
		if control is Button and _items[control].key == key:
			return control
	return null


# Returns null for an item that has no fixed control: the QR code or a link of the terms. sign_in
# uses the SignIn control only on a page that also has retry.
func _control_for(item: Dictionary) -> Control:
	var unique_name: String = BY_KEY.get(item.key, BY_KIND.get(item.kind, ""))
	if unique_name == "Retry" and %Retry in _items:
		return %SignIn
	return get_node("%" + unique_name) if unique_name else null


func _on_pressed(button: Button) -> void:
	var item: Dictionary = _items.get(button, {})
	if item.get("kind") == Library.Item.LINK:
		link_pressed.emit(item.url)
	elif item:
		button_pressed.emit(item.key)
