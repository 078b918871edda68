<?xml version="1.0"?>
<scenario name="caller">
  <send retrans="500"><![CDATA[
INVITE sip:bob@example.test SIP/2.0
Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
Max-Forwards: 70
From: <sip:alice@example.test>;tag=a[call_number]
To: <sip:bob@example.test>
Call-ID: [call_id]
CSeq: 1 INVITE
Contact: <sip:alice@[local_ip]:[local_port]>
P-Asserted-Identity: <sip:alice@example.test>
Content-Type: application/sdp
Content-Length: [len]

v=0
o=alice 1 1 IN IP4 127.0.0.2
s=-
c=IN IP4 127.0.0.2
t=0 0
m=audio 40000 RTP/AVP 0
b=AS:64
a=rtpmap:0 PCMU/8000
a=sendrecv
  ]]></send>
  <recv response="100" optional="true"/>
  <recv response="402" optional="true" next="end"/>
  <recv response="488" optional="true" next="end"/>
  <recv response="200" rrs="true"/>
  <send><![CDATA[
ACK [next_url] SIP/2.0
Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
[routes]
Max-Forwards: 70
From: <sip:alice@example.test>;tag=a[call_number]
To: <sip:bob@example.test>[peer_tag_param]
Call-ID: [call_id]
CSeq: 1 ACK
Content-Length: 0
  ]]></send>
  <!-- The call lasts until the proxy hangs up, or the test sends INFO. -->
  <recv request="BYE" optional="true" next="cut"/>
  <recv request="INFO"/>
  <send retrans="500"><![CDATA[
BYE [next_url] SIP/2.0
Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
[routes]
Max-Forwards: 70
From: <sip:alice@example.test>;tag=a[call_number]
To: <sip:bob@example.test>[peer_tag_param]
Call-ID: [call_id]
CSeq: 2 BYE
Content-Length: 0
  ]]></send>
  <recv response="200" next="end"/>
  <label id="cut"/>
  <!-- Kamailio skips its BYE to the callee if this answer comes first. -->
  <pause milliseconds="300"/>
  <send><![CDATA[
SIP/2.0 200 OK
[last_Via:]
[last_From:]
[last_To:]
[last_Call-ID:]
[last_CSeq:]
Content-Length: 0
  ]]></send>
  <label id="end"/>
  <nop/>
</scenario>
