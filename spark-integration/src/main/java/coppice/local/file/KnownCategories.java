package coppice.local.file;

import coppice.model.Feature;
import coppice.read.decode.CategoryIndex;
import java.io.Serializable;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds a cell among a model's categories, as the model spells them. It may have been trained
 * elsewhere, on values that the text reader would trim, compose or take for missing.
 */
final class KnownCategories implements Serializable {
  private static final long serialVersionUID = 1L;

  private final List<String> categories;
  private final CategoryIndex index;
  private final boolean imported;
  private final boolean hasPadding;

  /** Then any spelling may be a category. */
  private final boolean hashed;

  /** The categories that differ from their {@link #key}, by that; null if two share it. */
  private final Map<String, @Nullable String> byKey = new HashMap<>();

  KnownCategories(Feature feature, boolean imported) {
    categories = feature.categories();
    hashed = feature.isHashed();
    this.imported = imported;
    index = new CategoryIndex(categories);
    hasPadding = categories.stream().anyMatch(own -> !own.strip().equals(own));
    for (String category : categories) {
      String key = key(category);
      if (!key.equals(category)) {
        byKey.put(key, byKey.containsKey(key) ? null : category);
      }
    }
  }

  private static String key(String category) {
    String text = Normalizer.normalize(category.strip(), Normalizer.Form.NFC);
    return text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")
        ? text.toLowerCase(Locale.ROOT)
        : text;
  }

  /** The category in a cell whose trimmed text is given; null if the model has none for it. */
  @Nullable String find(Records record, int cell, String text) {
    String spelling = hasPadding || hashed ? record.spelling(cell) : text;
    int position = index.exact(spelling);
    if ((position >= 0 || hashed) && (!spelling.isEmpty() || record.isQuoted(cell))) {
      return spelling;
    } else if (text.isEmpty()) {
      return null;
    }
    position = imported ? Math.max(index.exact(text), index.exact(key(text))) : index.find(text);
    return position >= 0 ? categories.get(position) : byKey.isEmpty() ? null : byKey.get(key(text));
  }
}
