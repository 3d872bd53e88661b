package org.lodestream.inspect;

import java.util.List;

/** Something amiss, and its cure: in words, as settings of the site file, or both. It may need keys whose values only the user knows. */
public record Finding(String problem, String advice, List<Setting> cure, List<String> needs) {}
