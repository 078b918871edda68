%% A controller on OTP's megaco stack, which takes a gateway through one call.
%% Its arguments are udp or tcp, and the port on which to wait.
-module(controller).
-export([main/1, handle_connect/2, handle_disconnect/3, handle_trans_request/3, handle_unexpected_trans/3]).

main([Transport, Port]) ->
    register(controller, self()),
    Mid = {deviceName, "controller"},
    ok = megaco:start(),
    ok = megaco:start_user(Mid, [{user_mod, ?MODULE}, {user_args, []}, {send_mod, list_to_atom("megaco_" ++ Transport)},
        {encoding_mod, megaco_pretty_text_encoder}, {encoding_config, []}, {protocol_version, 3}, {strict_version, false}]),
    Handle = setelement(6, megaco:user_info(Mid, receive_handle), dynamic),
    listen(Transport, [{port, list_to_integer(Port)}, {receive_handle, Handle}]),
    io:format("listening~n"),
    Gateway = receive {connected, Connection} -> Connection after 20000 -> error(no_connection) end,
    receive registered -> ok after 20000 -> error(no_registration) end,
    ok = megaco:update_conn_info(Gateway, protocol_version, 3),
    [Caller, Callee] = [phone(), phone()],

    {Context, [{addReply, {_, [Access], AccessMedia}}, {addReply, {_, [Core], CoreMedia}}]} =
        call(Gateway, 16#FFFFFFFE, [add("access", Caller), add("core", Callee)]),
    ToAccess = {{127, 0, 0, 10}, chosen_port(AccessMedia)},
    ToCore = {{127, 0, 0, 11}, chosen_port(CoreMedia)},
    {error, timeout} = cross(Caller, ToAccess, Callee, <<"too early">>, 300),

    Silence = {eventsDescriptor, {'EventsDescriptor', 7, [event("adid/ipstop", "dt", "1")]}},
    call(Gateway, Context, [open(Access, [Silence]), open(Core, [])]),
    {ok, {_, _, <<"hello">>}} = cross(Caller, ToAccess, Callee, <<"hello">>, 5000),
    {ok, {_, _, <<"hi">>}} = cross(Callee, ToCore, Caller, <<"hi">>, 5000),
    receive {observed, 7, "adid/ipstop"} -> ok after 20000 -> error(no_event) end,

    {_, [{subtractReply, {_, [Access], [{statisticsDescriptor, Statistics}]}}, _]} =
        call(Gateway, Context, [{subtractReq, {'SubtractRequest', [Id], asn1_NOVALUE}} || Id <- [Access, Core]]),
    {_, _, ["5"]} = lists:keyfind("nt/or", 2, Statistics),
    {_, _, ["2"]} = lists:keyfind("nt/os", 2, Statistics),
    io:format("the call is over~n"),
    halt(0).

listen("udp", Options) ->
    {ok, Supervisor} = megaco_udp:start_transport(),
    {ok, _, _} = megaco_udp:open(Supervisor, Options);
listen("tcp", Options) ->
    {ok, Supervisor} = megaco_tcp:start_transport(),
    ok = megaco_tcp:listen(Supervisor, Options).

phone() ->
    {ok, Socket} = gen_udp:open(0, [binary, {active, false}, {ip, {127, 0, 0, 1}}]),
    Socket.

cross(From, {Address, Port}, To, Packet, Patience) ->
    ok = gen_udp:send(From, Address, Port, Packet),
    gen_udp:recv(To, 0, Patience).

call(Gateway, Context, Commands) ->
    Requests = [{'CommandRequest', Command, asn1_NOVALUE, asn1_NOVALUE} || Command <- Commands],
    {3, {ok, [{'ActionReply', Id, asn1_NOVALUE, _, Replies}]}} =
        megaco:call(Gateway, [{'ActionRequest', Context, asn1_NOVALUE, asn1_NOVALUE, Requests}], []),
    {Id, Replies}.

property(Name, Value) -> {'PropertyParm', Name, [Value], asn1_NOVALUE}.

sdp(Address, Port) ->
    {'LocalRemoteDescriptor', [[property("v", "0"), property("c", "IN IP4 " ++ Address), property("m", "audio " ++ Port ++ " RTP/AVP 8")]]}.

media(Mode, Local, Remote) ->
    Control = {'LocalControlDescriptor', Mode, asn1_NOVALUE, asn1_NOVALUE,
        [property("gm/rsb", "ON"), property("gm/saf", "ON"), property("ds/dscp", "2E"), property("tman/pol", "ON"), property("tman/sdr", "10500")]},
    {mediaDescriptor, {'MediaDescriptor', asn1_NOVALUE, {multiStream, [{'StreamDescriptor', 1, {'StreamParms', Control, Local, Remote, asn1_NOVALUE}}]}}}.

add(Interface, Phone) ->
    {ok, Port} = inet:port(Phone),
    {addReq, {'AmmRequest', [{megaco_term_id, true, ["ip", "1", Interface, "$"]}], [media(inactive, sdp("$", "$"), sdp("127.0.0.1", integer_to_list(Port)))]}}.

open(Id, More) -> {modReq, {'AmmRequest', [Id], [media(sendRecv, asn1_NOVALUE, asn1_NOVALUE) | More]}}.

event(Name, Parameter, Value) -> {'RequestedEvent', Name, asn1_NOVALUE, asn1_NOVALUE, [{'EventParameter', Parameter, [Value], asn1_NOVALUE}]}.

chosen_port([{mediaDescriptor, {_, _, {multiStream, [{_, 1, Parameters}]}}}]) ->
    {_, [Lines]} = element(3, Parameters),
    {_, "m", [Line], _} = lists:keyfind("m", 2, Lines),
    list_to_integer(lists:nth(2, string:lexemes(Line, " "))).

handle_connect(Connection, _) ->
    controller ! {connected, Connection},
    ok.

handle_disconnect(_, _, _) -> ok.
handle_unexpected_trans(_, _, _) -> ok.

handle_trans_request(_, _, [{'ActionRequest', Context, _, _, [{_, Command, _, _}]}]) ->
    {discard_ack, [{'ActionReply', Context, asn1_NOVALUE, asn1_NOVALUE, [reply(Command)]}]}.

reply({serviceChangeReq, {_, Root, Offer}}) ->
    restart = element(2, Offer),
    controller ! registered,
    {serviceChangeReply, {'ServiceChangeReply', Root, {serviceChangeResParms, {'ServiceChangeResParm', asn1_NOVALUE, asn1_NOVALUE, 3, asn1_NOVALUE, asn1_NOVALUE}}}};
reply({notifyReq, {_, Id, {_, Request, [Event]}, _}}) ->
    controller ! {observed, Request, element(2, Event)},
    {notifyReply, {'NotifyReply', Id, asn1_NOVALUE}}.
