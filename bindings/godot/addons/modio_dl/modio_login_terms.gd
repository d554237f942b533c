class_name ModioLoginTerms
extends RefCounted
## mod.io's terms dialog. Never show any of it as BBCode.

## The whole text, with its line breaks.
var text: String
## For the button that calls [method ModioLogin.agree].
var agree_label: String
## For the button that calls [method ModioLogin.cancel].
var decline_label: String
## Each has a "text" and a "url", and must open a browser.
var links: Array[Dictionary] = []


func _init(status: Dictionary) -> void:
	text = status.terms_text
	agree_label = status.agree_label
	decline_label = status.decline_label
	var sent: Array = status.links
	links.assign(sent)
