package org.lodestream.inspect;

import java.util.List;

/** Something amiss, and its cure: in words, as settings of the site file, or both. */
public record Finding(String problem, String advice, List<Setting> cure) {}
