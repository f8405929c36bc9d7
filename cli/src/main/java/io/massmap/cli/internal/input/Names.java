package io.massmap.cli.internal.input;

import java.text.Normalizer;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Column names, which people type with stray spaces and in any case. */
public final class Names {
  private static final Pattern SPACES = Pattern.compile("[\\s\\p{Z}\\u200b\\ufeff]+");
  private static final int MAX_SHOWN_LENGTH = 300;

  private Names() {}

  static String clean(String name) {
    return Normalizer.normalize(SPACES.matcher(name).replaceAll(" ").strip(), Normalizer.Form.NFC);
  }

  static boolean areAlike(String name, String other) {
    return clean(name).equalsIgnoreCase(clean(other));
  }

  /** Returns the name that is spelled as wanted or else, if there is only one, nearly so. */
  public static Optional<String> find(Collection<String> names, String wanted) {
    if (names.contains(wanted)) {
      return Optional.of(wanted);
    }
    List<String> alike = names.stream().filter(name -> areAlike(name, wanted)).distinct().toList();
    return alike.size() == 1 ? Optional.of(alike.get(0)) : Optional.empty();
  }

  public static String show(Collection<String> names) {
    String all = names.toString();
    return all.length() <= MAX_SHOWN_LENGTH ? all : all.substring(0, MAX_SHOWN_LENGTH) + "...]";
  }
}
