#!/usr/bin/env escript
%% examples FOLDER       writes the messages of Debian's erlang-examples, one to a file.
%% read FILE...          prints a digest of what each file means, or why it cannot be read.
%% time MS FILE...       prints how many a second the flex scanner and the parser decode, and then the files that they can.
-mode(compile).

main(["time", Length | Files]) ->
    {ok, Scanner} = megaco_flex_scanner:start(),
    Decode = fun(Text) -> megaco_pretty_text_encoder:decode_message([{flex, Scanner}], dynamic, Text) end,
    Good = [{File, Text} || File <- Files, {ok, Text} <- [file:read_file(File)], element(1, Decode(Text)) == ok],
    Round = fun() -> [{ok, _} = Decode(Text) || {_, Text} <- Good] end,
    {Microseconds, Rounds} = timer:tc(fun() -> repeat(Round, erlang:monotonic_time(millisecond) + list_to_integer(Length), 1) end),
    io:format("~f~n", [Rounds * length(Good) * 1.0e6 / Microseconds]),
    [io:format("~s~n", [File]) || {File, _} <- Good];
main(["examples", Folder]) ->
    {ok, [{pretty, Messages}]} = file:consult(filename:join(code:lib_dir(megaco), "examples/meas/time_test.msgs")),
    [ok = file:write_file(filename:join(Folder, Name), Text) || {Name, Text} <- Messages];
main(["read" | Files]) ->
    [io:format("~s~n", [verdict(File)]) || File <- Files].

repeat(Round, Until, Count) ->
    Round(),
    case erlang:monotonic_time(millisecond) < Until of
        true -> repeat(Round, Until, Count + 1);
        false -> Count
    end.

verdict(File) ->
    {ok, Text} = file:read_file(File),
    case megaco_pretty_text_encoder:decode_message([], dynamic, Text) of
        {ok, Message} -> "ok " ++ integer_to_list(erlang:phash2(unordered(Message), 1 bsl 32));
        Error -> io_lib:format("~0P", [Error, 20])
    end.

%% The order of descriptors in a command means nothing.
unordered(Term) when is_tuple(Term) -> list_to_tuple([unordered(Part) || Part <- tuple_to_list(Term)]);
unordered([First | _] = List) when is_atom(First); is_atom(element(1, First)) ->
    Parts = [unordered(Part) || Part <- List],
    case is_atom(First) orelse tuple_size(First) == 2 of
        true -> lists:sort(Parts);
        false -> Parts
    end;
unordered(Term) -> Term.
