class_name ModioLoginTerms
extends RefCounted
## The content of mod.io's terms dialog. [signal ModioLogin.terms_ready] passes it.
##
## All of it comes from a server, so show it as plain text and never as BBCode.

## The text of the terms, with its line breaks. Show all of it.
var text: String
## The label of the button that calls [method ModioLogin.agree].
var agree_label: String
## The label of the button that calls [method ModioLogin.cancel].
var decline_label: String
## The links to show. Each has the entries "text" and "url", and must open its URL in a browser.
var links: Array[Dictionary] = []


func _init(status: Dictionary) -> void:
	text = status.terms_text
	agree_label = status.agree_label
	decline_label = status.decline_label
	var sent: Array = status.links
	links.assign(sent)
