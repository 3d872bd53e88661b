package org.lodestream.mqtt;

import org.lodestream.site.MqttSettings;

/** The names that differ between the major versions of VDA 5050. */
enum VdaDialect {
    V2("agvPosition", "positionInitialized", "initPosition"),
    V3("mobileRobotPosition", "localized", "initializePosition");

    final String position;
    final String localized;
    final String initAction;

    VdaDialect(String position, String localized, String initAction) {
        this.position = position;
        this.localized = localized;
        this.initAction = initAction;
    }

    static VdaDialect of(MqttSettings.Vda5050 settings) {
        return settings.version().startsWith("2") ? V2 : V3;
    }
}
