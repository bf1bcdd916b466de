% A patient-controlled analgesia (PCA) pump, after the Open PCA Pump requirements 1.0.0 (openpcapump.santoslab.org)
% and their study by Vašíček et al., 2024 (doi:10.1017/S1471068424000280).
%
% The numbers are the specification's, and the texts are summaries. A rule marked * settles a point that it leaves open.
% An input that arrives in a state that no rule names is ignored. Times are in minutes and volumes in ml. The settings
% are in settings.pl.

#include <ec>.

kvo_rate(1/60).   % "keep vein open": a trickle that stops the line from clotting
low_mark(1).
empty_mark(1/2).


% ---- Deliveries ----

% An event may call for a delivery, or for `off`: each requirement below says which, with calls_for/2.
% * When causes coincide, the safer outcome wins.
safer(off, kvo).
safer(kvo, patient_bolus).
safer(patient_bolus, clinician_bolus).
safer(clinician_bolus, basal).

overruled(M, T) :- safer(Safer, M), calls_for(E, Safer), happens(E, T).
overruled(M, T) :- safer(Safer, M), overruled(Safer, T).

switches(E, M, T) :- calls_for(E, M), not overruled(M, T).

ends_delivery(E, M, T) :- switches(E, Next, T), holdsAt(delivering(M), T), M \= Next.

initiates(E, delivering(M), T) :- switches(E, M, T), M \= off.
terminates(E, delivering(M), T) :- ends_delivery(E, M, T).

% The flow of a bolus that begins at T.
flow(M, T, Flow) :- above_basal(M, T, Extra), basal_rate(Basal), Flow #= Basal + Extra.

% What a bolus can add to the basal rate under the maximum flow.
capped(Wanted, Extra) :- basal_rate(Basal), max_flow_rate(Max), Extra #= min(Wanted, Max - Basal).


% ---- Starting and stopping ----

#requirement 'R6.5.0(3), (22)' :: 'The start button starts basal delivery, if the pump is off and no alarm is active.'.
start_accepted(T) :-
    happens(start_button_pressed, T),
    not holdsAt(pump_running, T), not holdsAt(alarm_active, T), not happens(stop_button_pressed, T).

happens(pump_started, T) :- start_accepted(T), not reservoir_empty(T).
#rule "When the pump starts, pump_running shall hold".
calls_for(pump_started, basal).

#requirement 'R6.5.0(6)' :: 'The stop button stops the pump.'.
#rule "When the stop button is pressed while the pump is running, pump_stopped shall happen".

#requirement 'R6.5.0(13)' :: 'The stop button clears the alarm.'.
% * An alarm raised at that instant stays.
terminates(stop_button_pressed, alarm_active, T) :- not (alarm(E), happens(E, T)).

% What a stop and an alarm do, whichever requirement gives them.
#requirement none.
#rule "When the pump stops, pump_running shall cease".
calls_for(pump_stopped, off).
initiates(E, alarm_active, _) :- alarm(E).


% ---- The patient's bolus ----

#requirement 'R5.2.0(1)' ::
    'A request during basal delivery or a clinician bolus starts a patient bolus, unless it is denied.'.
open_to_patient(T) :- holdsAt(delivering(basal), T).
open_to_patient(T) :- holdsAt(delivering(clinician_bolus), T).

happens(patient_bolus_delivery_started, T) :-
    happens(patient_bolus_requested, T), open_to_patient(T),
    not happens(patient_bolus_denied_too_soon, T), not happens(patient_bolus_denied_max_dose, T),
    not overruled(patient_bolus, T).
calls_for(patient_bolus_delivery_started, patient_bolus).

#requirement 'R5.2.0(2)' ::
    'A patient bolus adds the bolus rate to the basal rate until it has delivered the VTBI. Basal delivery follows.'.
above_basal(patient_bolus, _, Extra) :- patient_bolus_rate(Rate), capped(Rate, Extra).

trajectory(delivering(patient_bolus), T1, patient_bolus_given(X), T2) :-
    above_basal(patient_bolus, T1, Extra), X #= Extra * (T2 - T1).

happens(patient_bolus_completed, T) :- vtbi(VTBI), holdsAt(patient_bolus_given(VTBI), T).
calls_for(patient_bolus_completed, basal).

#requirement 'R5.2.0(3)' :: 'A request is denied if a patient bolus ran within the minimum gap before it.'.
happens(patient_bolus_denied_too_soon, T) :-
    happens(patient_bolus_requested, T), open_to_patient(T),
    min_bolus_gap(Gap), T - Gap #< Earlier, Earlier #< T, holdsAt(delivering(patient_bolus), Earlier).

#requirement 'R5.2.0(5)' ::
    'A request is denied, with a warning and KVO, if the dose would be over the limit at the end of the bolus.'.
% It is judged whether or not it is too soon.
happens(patient_bolus_denied_max_dose, T) :-
    happens(patient_bolus_requested, T), open_to_patient(T),
    dose_protection(Measure), bolus_would_exceed_limit(Measure, T).


% ---- The clinician's bolus ----

#requirement 'R5.3.0(1), (5), (6)' ::
    'During basal delivery, a clinician may order a bolus that lasts from the minimum gap to six hours.'.
valid_order(D, T) :-
    happens(clinician_bolus_requested(D), T), holdsAt(delivering(basal), T),
    min_bolus_gap(Gap), Gap #=< D, D #=< 360.

% * Of two orders at one instant, the slower counts.
clinician_bolus_due(D, 0, T) :- valid_order(D, T), not (valid_order(Longer, T), Longer #> D).

happens(clinician_bolus_delivery_started, T) :-
    happens(clinician_bolus_requested(D), T), clinician_bolus_due(D, 0, T), clinician_bolus_may_run(T).
calls_for(clinician_bolus_delivery_started, clinician_bolus).

clinician_bolus_may_run(T) :- not happens(clinician_bolus_halted_max_dose, T), not overruled(clinician_bolus, T).

#requirement 'R5.3.0(2)' ::
    'A clinician bolus spreads the VTBI over its duration, on top of the basal rate. Basal delivery follows.'.
above_basal(clinician_bolus, T, Extra) :-
    clinician_bolus_due(D, _, T), vtbi(VTBI), Rate #= VTBI / D, capped(Rate, Extra).

trajectory(delivering(clinician_bolus), T1, clinician_bolus_given(D, X), T2) :-
    clinician_bolus_due(D, Given, T1), above_basal(clinician_bolus, T1, Extra), X #= Given + Extra * (T2 - T1).

happens(clinician_bolus_completed, T) :- vtbi(VTBI), holdsAt(clinician_bolus_given(_, VTBI), T).
calls_for(clinician_bolus_completed, basal).

#requirement 'R5.3.0(3)' ::
    'A patient bolus suspends a clinician bolus. The rest follows if that completes, and is dropped otherwise.'.
happens(clinician_bolus_suspended, T) :-
    happens(patient_bolus_delivery_started, T), holdsAt(delivering(clinician_bolus), T),
    not happens(clinician_bolus_completed, T), not happens(clinician_bolus_halted_max_dose, T).

initiates(clinician_bolus_suspended, clinician_bolus_waiting(D, Given), T) :-
    holdsAt(clinician_bolus_given(D, Given), T).
terminates(E, clinician_bolus_waiting(_, _), T) :- ends_delivery(E, patient_bolus, T).

clinician_bolus_due(D, Given, T) :- happens(patient_bolus_completed, T), holdsAt(clinician_bolus_waiting(D, Given), T).

happens(clinician_bolus_resumed, T) :-
    happens(patient_bolus_completed, T), clinician_bolus_due(_, _, T), clinician_bolus_may_run(T).
calls_for(clinician_bolus_resumed, clinician_bolus).

#requirement 'R5.3.0(7)' :: 'A clinician bolus is halted, with a warning and KVO, when the dose reaches the limit.'.
happens(clinician_bolus_halted_max_dose, T) :-
    holdsAt(delivering(clinician_bolus), T), dose_protection(Measure), limit_reached(Measure, T).
% * So is one that would start or resume at the limit.
happens(clinician_bolus_halted_max_dose, T) :-
    clinician_bolus_due(_, _, T), dose_protection(Measure), limit_reached(Measure, T).
calls_for(clinician_bolus_halted_max_dose, basal).


% ---- The dose limit ----

#requirement none.

% The safety property: the volume delivered in the P minutes up to T is X over the limit V.
overdose(T, X) :- dose_limit(V, P), volume_in_last(P, T, Volume), X #= Volume - V, X #> 0.

% dose_protection/1 chooses how the pump measures the dose. `original` is the volume in the window, as specified.
% `fixed` is the bolus volume in the window and a whole window of basal flow, delivered yet or not. `none` has no
% measure, and so never denies or halts.
dose(original, T, Dose) :- dose_limit(_, P), volume_in_last(P, T, Dose).
dose(fixed, T, Dose) :-
    dose_limit(_, P), bolus_volume_in_last(P, T, Bolus), basal_rate(Basal), Dose #= Bolus + Basal * P.

% The same measures at the end of a patient bolus that would start at T.
dose_after_bolus(original, T, Dose) :-
    window_after_bolus(T, Past, Ahead), volume_in_last(Past, T, Volume), flow(patient_bolus, T, Flow),
    Dose #= Volume + Flow * Ahead.
dose_after_bolus(fixed, T, Dose) :-
    window_after_bolus(T, Past, Ahead), bolus_volume_in_last(Past, T, Bolus), above_basal(patient_bolus, T, Extra),
    basal_rate(Basal), Dose #= Bolus + Extra * Ahead + Basal * (Past + Ahead).

% Of the window that ends with that bolus, Past minutes lie before T and Ahead minutes in the bolus.
window_after_bolus(T, Past, Ahead) :-
    dose_limit(_, P), vtbi(VTBI), above_basal(patient_bolus, T, Extra),
    Ahead #= min(VTBI / Extra, P), Past #= P - Ahead.

limit_reached(Measure, T) :- dose_limit(Limit, _), dose(Measure, T, Dose), Dose #>= Limit.
bolus_would_exceed_limit(Measure, T) :- dose_limit(Limit, _), dose_after_bolus(Measure, T, Dose), Dose #> Limit.

% With `fixed`, a denial or a halt gives its warning and KVO only where the original measure is at the limit too;
% otherwise the pump just withholds the bolus.
#requirement 'R5.2.0(5)'.
happens(max_dose_warning, T) :- happens(patient_bolus_denied_max_dose, T), bolus_would_exceed_limit(original, T).
#requirement 'R5.3.0(7)'.
happens(max_dose_warning, T) :- happens(clinician_bolus_halted_max_dose, T), limit_reached(original, T).
#requirement none.
alarm(max_dose_warning).
calls_for(max_dose_warning, kvo).


% ---- Flow monitoring ----

% How long the flow of each delivery may be out of tolerance, which R6.4.0(2) to (7) share. * They name no delay for
% KVO, which is not monitored.
tolerated_for(basal, 5).
tolerated_for(patient_bolus, 1).
tolerated_for(clinician_bolus, 5).

monitored(M, T) :- holdsAt(delivering(M), T), tolerated_for(M, _).

% A deviation belongs to one delivery. It stands from its first report until that delivery ends or the flow is within
% tolerance again.
reports(flow_over_tolerance, high).
reports(flow_under_tolerance, low).

initiates(E, flow_too(Way, M), T) :- reports(E, Way), monitored(M, T), not (ends_delivery(End, M, T), happens(End, T)).
terminates(E, flow_too(_, M), T) :- ends_delivery(E, M, T).
terminates(flow_within_tolerance, flow_too(Way, _), T) :- reports(E, Way), not happens(E, T).

flow_is_too_high(M, T) :- happens(free_flow, T), monitored(M, T).
flow_is_too_high(M, T) :- tolerated_for(M, Delay), holdsFor(flow_too(high, M), Delay, T).
flow_is_too_low(M, T) :- happens(flow_stopped, T), monitored(M, T).
flow_is_too_low(M, T) :- tolerated_for(M, Delay), holdsFor(flow_too(low, M), Delay, T).

% An over-infusion alarm drops the pump to KVO. An under-infusion warning changes nothing.
alarm(over_infusion_alarm(_)).
calls_for(over_infusion_alarm(_), kvo).

#requirement 'R6.4.0(2)' :: 'In basal delivery, free flow, or too high a flow for 5 minutes, gives an alarm.'.
happens(over_infusion_alarm(basal), T) :- flow_is_too_high(basal, T).

#requirement 'R6.4.0(3)' :: 'In basal delivery, no flow, or too low a flow for 5 minutes, gives a warning.'.
happens(under_infusion_warning(basal), T) :- flow_is_too_low(basal, T).

#requirement 'R6.4.0(4)' :: 'In a patient bolus, free flow, or too high a flow for 1 minute, gives an alarm.'.
happens(over_infusion_alarm(patient_bolus), T) :- flow_is_too_high(patient_bolus, T).

#requirement 'R6.4.0(5)' :: 'In a patient bolus, no flow, or too low a flow for 1 minute, gives a warning.'.
happens(under_infusion_warning(patient_bolus), T) :- flow_is_too_low(patient_bolus, T).

#requirement 'R6.4.0(6)' :: 'In a clinician bolus, free flow, or too high a flow for 5 minutes, gives an alarm.'.
happens(over_infusion_alarm(clinician_bolus), T) :- flow_is_too_high(clinician_bolus, T).

#requirement 'R6.4.0(7)' :: 'In a clinician bolus, no flow, or too low a flow for 5 minutes, gives a warning.'.
happens(under_infusion_warning(clinician_bolus), T) :- flow_is_too_low(clinician_bolus, T).


% ---- Hazards ----

#requirement 'R6.4.0(8)' :: 'Overheating while the pump runs gives an alarm and stops it.'.
hazard(overheating).

#requirement 'R6.1.0(2)' :: 'An occlusion below the pump gives an alarm and stops it.'.
hazard(downstream_occlusion).

#requirement 'R6.1.0(3)' :: 'An occlusion above the pump gives an alarm and stops it.'.
hazard(upstream_occlusion).

#requirement 'R6.1.0(4)' :: 'Air in the line gives an alarm and stops the pump.'.
hazard(air_in_line).

#requirement none.
#rule "When the pump detects K while K is a hazard and the pump is running, hazard_alarm(K) shall happen".
#rule "When the alarm for K sounds, pump_stopped shall happen".
alarm(hazard_alarm(_)).


% ---- The reservoir ----

holdsAt(drug_reservoir_contents(X), T) :- reservoir(Full), X #= Full - Total, holdsAt(total_drug_delivered(Total), T).

reservoir_low(T) :- low_mark(Mark), holdsAt(drug_reservoir_contents(X), T), X #=< Mark.
reservoir_empty(T) :- empty_mark(Mark), holdsAt(drug_reservoir_contents(X), T), X #=< Mark.

#requirement 'R6.8.0(9)' :: 'When the reservoir falls to the low mark, the pump gives a warning and drops to KVO.'.
happens(low_reservoir_warning, T) :-
    low_mark(Mark), holdsAt(drug_reservoir_contents(Mark), T), holdsAt(pump_running, T).
% * A pump that is started when already low does the same.
happens(low_reservoir_warning, T) :- happens(pump_started, T), reservoir_low(T).
calls_for(low_reservoir_warning, kvo).

#requirement 'R6.8.0(10)' :: 'When the reservoir falls to the empty mark, the pump gives an alarm and stops.'.
happens(empty_reservoir_alarm, T) :-
    empty_mark(Mark), holdsAt(drug_reservoir_contents(Mark), T), holdsAt(pump_running, T).
% * A pump that is already empty gives the alarm and stays off.
happens(empty_reservoir_alarm, T) :- start_accepted(T), reservoir_empty(T).
alarm(empty_reservoir_alarm).
#rule "When the empty-reservoir alarm sounds while the pump is running, pump_stopped shall happen".


% ---- Volumes ----

#requirement none.

% Two running totals: all the drug, and the part that boluses add to the basal flow.
#quantity total_drug_delivered, total_bolus_delivered.

#rule "While the delivery is kvo, total_drug_delivered shall rise at kvo_rate".
#rule "While the pump is running and not delivering(kvo), total_drug_delivered shall rise at basal_rate".
#rule "While bolus_flow(_, R), total_drug_delivered shall rise at R and total_bolus_delivered shall rise at R".

initiates(E, bolus_flow(M, Extra), T) :- switches(E, M, T), above_basal(M, T, Extra).
terminates(E, bolus_flow(M, _), T) :- ends_delivery(E, M, T).

% What was delivered in the D minutes up to T.
volume_in_last(D, T, Volume) :-
    holdsAt(total_drug_delivered(Now), T), Start #= max(0, T - D), holdsAt(total_drug_delivered(Then), Start),
    Volume #= Now - Then.
bolus_volume_in_last(D, T, Volume) :-
    holdsAt(total_bolus_delivered(Now), T), Start #= max(0, T - D), holdsAt(total_bolus_delivered(Then), Start),
    Volume #= Now - Then.


% ---- The vocabulary: a name that is not declared here gets a warning, in case it is misspelt ----

% Inputs.
event(start_button_pressed).  event(stop_button_pressed).  event(patient_bolus_requested).
event(clinician_bolus_requested(_)).  event(flow_over_tolerance).  event(flow_under_tolerance).
event(flow_within_tolerance).  event(free_flow).  event(flow_stopped).  event(hazard_detected(_)).

% What the pump does.
event(pump_started).  event(pump_stopped).  event(patient_bolus_delivery_started).  event(patient_bolus_completed).
event(patient_bolus_denied_too_soon).  event(patient_bolus_denied_max_dose).  event(clinician_bolus_delivery_started).
event(clinician_bolus_completed).  event(clinician_bolus_suspended).  event(clinician_bolus_resumed).
event(clinician_bolus_halted_max_dose).  event(max_dose_warning).  event(over_infusion_alarm(_)).
event(under_infusion_warning(_)).  event(hazard_alarm(_)).  event(low_reservoir_warning).
event(empty_reservoir_alarm).

% Its state.
fluent(pump_running).  fluent(alarm_active).  fluent(delivering(_)).  fluent(total_drug_delivered(_)).
fluent(total_bolus_delivered(_)).  fluent(drug_reservoir_contents(_)).  fluent(patient_bolus_given(_)).
fluent(clinician_bolus_given(_, _)).  fluent(clinician_bolus_waiting(_, _)).  fluent(flow_too(_, _)).
fluent(bolus_flow(_, _)).


% ---- The wording of proofs ----

% Inputs.
#pred start_button_pressed :: 'the start button is pressed'.
#pred stop_button_pressed :: 'the stop button is pressed'.
#pred patient_bolus_requested :: 'the patient asks for a bolus'.
#pred clinician_bolus_requested(D) :: 'a clinician orders a bolus over @(D) minutes'.
#pred flow_over_tolerance :: 'the flow goes over its tolerance'.
#pred flow_under_tolerance :: 'the flow goes under its tolerance'.
#pred flow_within_tolerance :: 'the flow returns within its tolerance'.
#pred free_flow :: 'the drug flows freely'.
#pred flow_stopped :: 'the flow stops'.
#pred hazard_detected(K) :: 'the pump detects @(K)'.

% What the pump does.
#pred pump_started :: 'the pump starts'.
#pred pump_stopped :: 'the pump stops'.
#pred patient_bolus_delivery_started :: 'a patient bolus starts'.
#pred patient_bolus_completed :: 'the patient bolus completes'.
#pred patient_bolus_denied_too_soon :: 'the request is denied as too soon'.
#pred patient_bolus_denied_max_dose :: 'the request is denied for the dose limit'.
#pred clinician_bolus_delivery_started :: 'a clinician bolus starts'.
#pred clinician_bolus_completed :: 'the clinician bolus completes'.
#pred clinician_bolus_suspended :: 'the clinician bolus is suspended'.
#pred clinician_bolus_resumed :: 'the clinician bolus resumes'.
#pred clinician_bolus_halted_max_dose :: 'the clinician bolus is halted at the dose limit'.
#pred max_dose_warning :: 'the pump gives the max-dose warning'.
#pred over_infusion_alarm(M) :: 'the over-infusion alarm sounds for @(M) delivery'.
#pred under_infusion_warning(M) :: 'the pump warns of under-infusion in @(M) delivery'.
#pred hazard_alarm(K) :: 'the alarm for @(K) sounds'.
#pred low_reservoir_warning :: 'the pump warns that the reservoir is low'.
#pred empty_reservoir_alarm :: 'the empty-reservoir alarm sounds'.

% Its state.
#pred pump_running :: 'the pump is running'.
#pred alarm_active :: 'an alarm is active'.
#pred delivering(M) :: 'the delivery is @(M)'.
#pred total_drug_delivered(X) :: '@(X) ml have been delivered in all'.
#pred total_bolus_delivered(X) :: 'boluses have added @(X) ml in all'.
#pred drug_reservoir_contents(X) :: 'the reservoir holds @(X) ml'.
#pred patient_bolus_given(X) :: 'the patient bolus has given @(X) ml'.
#pred clinician_bolus_given(D, X) :: 'the @(D)-minute bolus has given @(X) ml'.
#pred clinician_bolus_waiting(D, X) :: 'a @(D)-minute bolus waits, with @(X) ml given'.
#pred bolus_flow(M, R) :: 'a @(M) adds @(R) ml a minute'.
#pred flow_too(Way, M) :: 'the @(M) flow is too @(Way)'.

% Settings and constants.
#pred basal_rate(R) :: 'the basal rate is @(R) ml a minute'.
#pred vtbi(X) :: 'a bolus is @(X) ml'.
#pred patient_bolus_rate(R) :: 'the patient bolus rate is @(R) ml a minute'.
#pred max_flow_rate(R) :: 'the maximum flow is @(R) ml a minute'.
#pred min_bolus_gap(D) :: 'the minimum gap between boluses is @(D) minutes'.
#pred dose_limit(V, P) :: 'the limit is @(V) ml in any @(P) minutes'.
#pred reservoir(X) :: 'the reservoir starts with @(X) ml'.
#pred dose_protection(Measure) :: 'the dose protection is @(Measure)'.
#pred kvo_rate(R) :: 'the KVO rate is @(R) ml a minute'.
#pred low_mark(X) :: 'the reservoir is low at @(X) ml'.
#pred empty_mark(X) :: 'the reservoir is empty at @(X) ml'.
#pred tolerated_for(M, D) :: 'the @(M) flow may be out of tolerance for @(D) min'.

% Conditions.
#pred calls_for(E, M) :: '@(E) calls for @(M)'.
#pred safer(A, B) :: '@(A) is safer than @(B)'.
#pred overruled(M, T) :: 'at @(T), something safer than @(M) is called for'.
#pred switches(E, M, T) :: 'at @(T), @(E) switches the pump to @(M)'.
#pred ends_delivery(E, M, T) :: 'at @(T), @(E) ends @(M) delivery'.
#pred flow(M, T, Flow) :: '@(M) delivery from @(T) runs at @(Flow) ml a minute'.
#pred above_basal(M, T, Extra) :: 'a @(M) from @(T) adds @(Extra) ml a minute to the basal rate'.
#pred capped(Wanted, Extra) :: 'of @(Wanted) ml a minute more, the maximum flow allows @(Extra)'.
#pred alarm(E) :: '@(E) is an alarm'.
#pred hazard(K) :: '@(K) is a hazard'.
#pred start_accepted(T) :: 'at @(T), the pump accepts the start button'.
#pred open_to_patient(T) :: 'at @(T), the pump considers requests from the patient'.
#pred valid_order(D, T) :: 'at @(T), there is a valid order for a @(D)-minute bolus'.
#pred clinician_bolus_due(D, X, T) :: 'at @(T), a @(D)-minute bolus is due, with @(X) ml given so far'.
#pred clinician_bolus_may_run(T) :: 'at @(T), nothing prevents a clinician bolus'.
#pred flow_is_too_high(M, T) :: 'at @(T), the @(M) flow is free, or has just been too high for too long'.
#pred flow_is_too_low(M, T) :: 'at @(T), the @(M) flow has stopped, or has just been too low for too long'.
#pred monitored(M, T) :: 'at @(T), the pump monitors the @(M) flow'.
#pred reports(E, Way) :: '@(E) reports too @(Way) a flow'.
#pred reservoir_low(T) :: 'at @(T), the reservoir is low'.
#pred reservoir_empty(T) :: 'at @(T), the reservoir is empty'.
#pred overdose(T, X) :: 'at @(T), the patient has had @(X) ml more than the limit'.
#pred volume_in_last(D, T, X) :: '@(X) ml are delivered in the @(D) minutes up to @(T)'.
#pred bolus_volume_in_last(D, T, X) :: 'boluses add @(X) ml in the @(D) minutes up to @(T)'.
#pred dose(Measure, T, X) :: 'at @(T), the @(Measure) dose measure is @(X) ml'.
#pred dose_after_bolus(Measure, T, X) :: 'a patient bolus at @(T) would bring the @(Measure) dose measure to @(X) ml'.
#pred window_after_bolus(T, Past, Ahead) ::
    'the window that ends with it has @(Past) min before @(T) and @(Ahead) after'.
#pred limit_reached(Measure, T) :: 'at @(T), the @(Measure) dose measure has reached the limit'.
#pred bolus_would_exceed_limit(Measure, T) ::
    'a patient bolus at @(T) would take the @(Measure) dose measure over the limit'.
