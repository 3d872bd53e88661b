package org.lodestream.mqtt;

/**
 * A PUBLISH packet as it came in.
 *
 * @param truncated whether it was too large to hold, so that the payload is only its start
 */
record Received(Message message, int packetId, boolean truncated) {}
