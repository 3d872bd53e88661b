/** The bridge between robots on MQTT and the topics on Kafka. Internal. */
@NullMarked
package org.lodestream.mqtt;

import org.jspecify.annotations.NullMarked;
