using UnityEngine;
using UnityEngine.UI;

namespace ModioDl.Samples
{
    /// <summary>One text of a page, which stays sharp when the panel is scaled up. PageView creates the labels.</summary>
    sealed class PanelLabel
    {
        const int SmallestFontSize = 10;

        public readonly Text Text;
        readonly Vector2 size;
        readonly int fontSize;

        public PanelLabel(Text text, Font font, int fontSize, Color color)
        {
            Text = text;
            size = text.rectTransform.sizeDelta;
            this.fontSize = fontSize;
            text.font = font;
            text.color = color;
            text.alignment = TextAnchor.MiddleCenter;
            text.resizeTextForBestFit = true;
            // The terms and the user's name come from a server, and must not be read as markup.
            text.supportRichText = false;
            SetMagnification(1);
        }

        /// <summary>
        /// Compensates for the scale of the panel. Text ignores its parents' scale when it rasterizes glyphs, so they
        /// would blur. This method makes the font larger by that scale, and the transform smaller by the same factor.
        /// </summary>
        public void SetMagnification(float magnification)
        {
            Text.rectTransform.sizeDelta = size * magnification;
            Text.rectTransform.localScale = Vector3.one / magnification;
            Text.fontSize = Text.resizeTextMaxSize = Mathf.RoundToInt(fontSize * magnification);
            Text.resizeTextMinSize = Mathf.RoundToInt(SmallestFontSize * magnification);
        }
    }
}
