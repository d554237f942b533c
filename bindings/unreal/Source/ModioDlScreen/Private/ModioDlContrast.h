// Keeps text readable whatever colours the game chooses. SModioDlPage passes every text colour through it.

#pragma once

#include "CoreMinimal.h"

namespace ModioDlContrast
{
/** Returns the contrast ratio of two colours as WCAG defines it, from 1 to 21. */
inline float Ratio(const FLinearColor& First, const FLinearColor& Second)
{
	const auto Brightness = [](const FLinearColor& Color)
	{
		const FLinearColor Clamped = Color.GetClamped();
		return 0.2126f * Clamped.R + 0.7152f * Clamped.G + 0.0722f * Clamped.B + 0.05f;
	};
	return FMath::Max(Brightness(First), Brightness(Second)) / FMath::Min(Brightness(First), Brightness(Second));
}

/**
 * Returns Text, made opaque, if its contrast against Background is at least 4.5:1. Otherwise returns black or white,
 * one of which always reaches that ratio. Text on a translucent background is left alone, since what lies behind is unknown.
 */
inline FLinearColor Readable(const FLinearColor& Text, const FLinearColor& Background)
{
	if (Background.A < 1.0f)
	{
		return Text;
	}
	if (Ratio(Text, Background) >= 4.5f)
	{
		return FLinearColor(Text.R, Text.G, Text.B);
	}
	return Ratio(FLinearColor::White, Background) >= 4.5f ? FLinearColor::White : FLinearColor::Black;
}
}
