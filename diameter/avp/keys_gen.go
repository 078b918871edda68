// Code generated from the grammar files in diameter/dict. DO NOT EDIT.

package avp

import (
	"github.com/tollgate/tollgate/diameter"
)

// The keys of the AVPs: the vendor in the upper half and the code in the lower.
const (
	KeyUserName                             diameter.Key = 1
	KeyFramedIPAddress                      diameter.Key = 8
	KeyClass                                diameter.Key = 25
	KeySessionTimeout                       diameter.Key = 27
	KeyCalledStationID                      diameter.Key = 30
	KeyProxyState                           diameter.Key = 33
	KeyEventTimestamp                       diameter.Key = 55
	KeyFramedIPv6Prefix                     diameter.Key = 97
	KeyHostIPAddress                        diameter.Key = 257
	KeyAuthApplicationID                    diameter.Key = 258
	KeyAcctApplicationID                    diameter.Key = 259
	KeyVendorSpecificApplicationID          diameter.Key = 260
	KeyRedirectHostUsage                    diameter.Key = 261
	KeyRedirectMaxCacheTime                 diameter.Key = 262
	KeySessionID                            diameter.Key = 263
	KeyOriginHost                           diameter.Key = 264
	KeySupportedVendorID                    diameter.Key = 265
	KeyVendorID                             diameter.Key = 266
	KeyFirmwareRevision                     diameter.Key = 267
	KeyResultCode                           diameter.Key = 268
	KeyProductName                          diameter.Key = 269
	KeySessionBinding                       diameter.Key = 270
	KeySessionServerFailover                diameter.Key = 271
	KeyMultiRoundTimeOut                    diameter.Key = 272
	KeyDisconnectCause                      diameter.Key = 273
	KeyAuthRequestType                      diameter.Key = 274
	KeyAuthGracePeriod                      diameter.Key = 276
	KeyAuthSessionState                     diameter.Key = 277
	KeyOriginStateID                        diameter.Key = 278
	KeyFailedAVP                            diameter.Key = 279
	KeyProxyHost                            diameter.Key = 280
	KeyErrorMessage                         diameter.Key = 281
	KeyRouteRecord                          diameter.Key = 282
	KeyDestinationRealm                     diameter.Key = 283
	KeyProxyInfo                            diameter.Key = 284
	KeyReAuthRequestType                    diameter.Key = 285
	KeyAuthorizationLifetime                diameter.Key = 291
	KeyRedirectHost                         diameter.Key = 292
	KeyDestinationHost                      diameter.Key = 293
	KeyErrorReportingHost                   diameter.Key = 294
	KeyTerminationCause                     diameter.Key = 295
	KeyOriginRealm                          diameter.Key = 296
	KeyExperimentalResult                   diameter.Key = 297
	KeyExperimentalResultCode               diameter.Key = 298
	KeyInbandSecurityID                     diameter.Key = 299
	KeySubscriptionID                       diameter.Key = 443
	KeySubscriptionIDData                   diameter.Key = 444
	KeySubscriptionIDType                   diameter.Key = 450
	KeyAbortCause                           diameter.Key = 10415<<32 | 500
	KeyAccessNetworkChargingAddress         diameter.Key = 10415<<32 | 501
	KeyAccessNetworkChargingIdentifier      diameter.Key = 10415<<32 | 502
	KeyAccessNetworkChargingIdentifierValue diameter.Key = 10415<<32 | 503
	KeyAFApplicationIdentifier              diameter.Key = 10415<<32 | 504
	KeyAFChargingIdentifier                 diameter.Key = 10415<<32 | 505
	KeyFlowDescription                      diameter.Key = 10415<<32 | 507
	KeyFlowGrouping                         diameter.Key = 10415<<32 | 508
	KeyFlowNumber                           diameter.Key = 10415<<32 | 509
	KeyFlows                                diameter.Key = 10415<<32 | 510
	KeyFlowStatus                           diameter.Key = 10415<<32 | 511
	KeyFlowUsage                            diameter.Key = 10415<<32 | 512
	KeySpecificAction                       diameter.Key = 10415<<32 | 513
	KeyMaxRequestedBandwidthDL              diameter.Key = 10415<<32 | 515
	KeyMaxRequestedBandwidthUL              diameter.Key = 10415<<32 | 516
	KeyMediaComponentDescription            diameter.Key = 10415<<32 | 517
	KeyMediaComponentNumber                 diameter.Key = 10415<<32 | 518
	KeyMediaSubComponent                    diameter.Key = 10415<<32 | 519
	KeyMediaType                            diameter.Key = 10415<<32 | 520
	KeyRRBandwidth                          diameter.Key = 10415<<32 | 521
	KeyRSBandwidth                          diameter.Key = 10415<<32 | 522
	KeySIPForkingIndication                 diameter.Key = 10415<<32 | 523
	KeyCodecData                            diameter.Key = 10415<<32 | 524
	KeyServiceURN                           diameter.Key = 10415<<32 | 525
	KeyAcceptableServiceInfo                diameter.Key = 10415<<32 | 526
	KeyServiceInfoStatus                    diameter.Key = 10415<<32 | 527
	KeyMPSIdentifier                        diameter.Key = 10415<<32 | 528
	KeyAFSignallingProtocol                 diameter.Key = 10415<<32 | 529
	KeyRxRequestType                        diameter.Key = 10415<<32 | 533
	KeyMinRequestedBandwidthDL              diameter.Key = 10415<<32 | 534
	KeyMinRequestedBandwidthUL              diameter.Key = 10415<<32 | 535
	KeyRequiredAccessInfo                   diameter.Key = 10415<<32 | 536
	KeyIPDomainID                           diameter.Key = 10415<<32 | 537
	KeySupportedFeatures                    diameter.Key = 10415<<32 | 628
	KeyFeatureListID                        diameter.Key = 10415<<32 | 629
	KeyFeatureList                          diameter.Key = 10415<<32 | 630
	KeyIPCANType                            diameter.Key = 10415<<32 | 1027
	KeyRATType                              diameter.Key = 10415<<32 | 1032
	KeyGloballyUniqueAddress                diameter.Key = 13019<<32 | 300
	KeyAddressRealm                         diameter.Key = 13019<<32 | 301
	KeyLogicalAccessID                      diameter.Key = 13019<<32 | 302
	KeyTransportClass                       diameter.Key = 13019<<32 | 311
	KeyBindingInformation                   diameter.Key = 13019<<32 | 450
	KeyBindingInputList                     diameter.Key = 13019<<32 | 451
	KeyBindingOutputList                    diameter.Key = 13019<<32 | 452
	KeyV6TransportAddress                   diameter.Key = 13019<<32 | 453
	KeyV4TransportAddress                   diameter.Key = 13019<<32 | 454
	KeyPortNumber                           diameter.Key = 13019<<32 | 455
	KeyReservationClass                     diameter.Key = 13019<<32 | 456
	KeyLatchingIndication                   diameter.Key = 13019<<32 | 457
	KeyReservationPriority                  diameter.Key = 13019<<32 | 458
	KeyServiceClass                         diameter.Key = 13019<<32 | 459
	KeyOverbookingIndicator                 diameter.Key = 13019<<32 | 460
	KeyAuthorizationPackageID               diameter.Key = 13019<<32 | 461
	KeyMediaAuthorizationContextID          diameter.Key = 13019<<32 | 462
)
